<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.1" xmlns="http://www.ivoa.net/xml/VOTable/v1.1">
<RESOURCE type="results">
<DESCRIPTION>Documents PDAP Query Service</DESCRIPTION>
<INFO ID="QUERY_STATUS" name="QUERY_STATUS" value="OK"></INFO>
<INFO ID="QUERY_STATUS_2" name="QUERY STATUS" value="OK"></INFO>
<INFO ID="PDAP_VERSION" name="PDAP_VERSION" value="1.0"></INFO>
<INFO ID="PDAP_VERSION_2" name="PDAP VERSION" value="1.0"></INFO>
<PARAM ID="TOTAL_RECORDS" name="TOTAL_RECORDS" datatype="int" value="1"></PARAM>
<PARAM ID="TOTAL_RECORDS_2" name="TOTAL RECORDS" datatype="int" value="1"></PARAM>
<PARAM ID="PAGE_NUMBER" name="PAGE_NUMBER" datatype="int" value="1"></PARAM>
<PARAM ID="PAGE_NUMBER_2" name="PAGE NUMBER" datatype="int" value="1"></PARAM>
<PARAM ID="PAGE_SIZE" name="PAGE_SIZE" datatype="int" value="1"></PARAM>
<PARAM ID="PAGE_SIZE_2" name="PAGE SIZE" datatype="int" value="1"></PARAM>
<TABLE name="results">
<FIELD ID="DATA_SET.DATA_SET_ID" name="DATA_SET.DATA_SET_ID" datatype="char" arraysize="*" ucd="meta.id;meta.main" utype="pdap:DATA_SET.DATA_SET_ID"/>
<FIELD ID="DATA_ACCESS_REFERENCE" name="DATA_ACCESS_REFERENCE" datatype="char" arraysize="*" ucd="meta.ref.url" utype="pdap:DATA_ACCESS_REFERENCE"/>
<FIELD ID="DATA_SET.DATA_SET_NAME" name="DATA_SET.DATA_SET_NAME" datatype="char" arraysize="*" ucd="meta.title" utype="pdap:DATA_SET.DATA_SET_NAME"/>
<FIELD ID="DATA_SET.INSTRUMENT_ID" name="DATA_SET.INSTRUMENT_ID" datatype="char" arraysize="*" ucd="meta.id;instr" utype="pdap:DATA_SET.INSTRUMENT_ID"/>
<FIELD ID="DATA_SET.INSTRUMENT_HOST_NAME" name="DATA_SET.INSTRUMENT_HOST_NAME" datatype="char" arraysize="*" ucd="meta.id;instr.obsty" utype="pdap:DATA_SET.INSTRUMENT_HOST_NAME"/>
<FIELD ID="DATA_SET.INSTRUMENT_TYPE" name="DATA_SET.INSTRUMENT_TYPE" datatype="char" arraysize="*" ucd="meta.code.class;instr" utype="pdap:DATA_SET.INSTRUMENT_TYPE"/>
<FIELD ID="DATA_SET.INSTRUMENT_NAME" name="DATA_SET.INSTRUMENT_NAME" datatype="char" arraysize="*" ucd="meta.id;instr" utype="pdap:DATA_SET.INSTRUMENT_NAME"/>
<FIELD ID="DATA_SET.PRODUCER.INSTITUTION_NAME" name="DATA_SET.PRODUCER.INSTITUTION_NAME" datatype="char" arraysize="*" utype="pdap:DATA_SET.INSTITUTION_NAME"/>
<FIELD ID="DATA_SET.PRODUCER.NODE_NAME" name="DATA_SET.PRODUCER.NODE_NAME" datatype="char" arraysize="*" utype="pdap:DATA_SET.NODE_NAME"/>
<FIELD ID="DATA_SET.PRODUCER.FULL_NAME" name="DATA_SET.PRODUCER.FULL_NAME" datatype="char" arraysize="*" ucd="meta.bib.author" utype="pdap:DATA_SET.PRODUCER.FULL_NAME"/>
<FIELD ID="DATA_SET.MISSION_NAME" name="DATA_SET.MISSION_NAME" datatype="char" arraysize="*" utype="pdap:DATA_SET.MISSION_NAME"/>
<FIELD ID="DATA_SET.START_TIME" name="DATA_SET.START_TIME" datatype="char" arraysize="*" ucd="time.start" utype="pdap:DATA_SET.START_TIME"/>
<FIELD ID="DATA_SET.STOP_TIME" name="DATA_SET.STOP_TIME" datatype="char" arraysize="*" ucd="time.end" utype="pdap:DATA_SET.STOP_TIME"/>
<FIELD ID="DATA_SET.TARGET_TYPE" name="DATA_SET.TARGET_TYPE" datatype="char" arraysize="*" ucd="src.class" utype="pdap:DATA_SET.TARGET_TYPE"/>
<FIELD ID="DATA_SET.TARGET_NAME" name="DATA_SET.TARGET_NAME" datatype="char" arraysize="*" ucd="meta.id;src" utype="pdap:DATA_SET.TARGET_NAME"/>
<FIELD ID="RESOURCE_CLASS" name="RESOURCE_CLASS" datatype="char" arraysize="*" ucd="meta.code.class" utype="pdap:RESOURCE_CLASS"/>
<FIELD ID="DATA_SET.REFERENCE_FORMAT" name="DATA_SET.REFERENCE_FORMAT" datatype="char" arraysize="*" ucd="meta.code.mime" utype="pdap:DATA_SET.REFERENCE_FORMAT"/>
<FIELD ID="DATA_SET.PUBLISHER" name="DATA_SET.PUBLISHER" datatype="char" arraysize="*" ucd="meta.curation" utype="pdap:DATA_SET.PUBLISHER"/>
<FIELD ID="DATA_SET.CONTRIBUTOR" name="DATA_SET.CONTRIBUTOR" datatype="char" arraysize="*" ucd="meta.bib.author" utype="pdap:DATA_SET.CONTRIBUTOR"/>
<FIELD ID="DATA_SET.PUBLISHING_DATE" name="DATA_SET.PUBLISHING_DATE" datatype="char" arraysize="*" ucd="time.release" utype="pdap:DATA_SET.PUBLISHING_DATE"/>
<FIELD ID="DATA_SET.RIGHTS" name="DATA_SET.RIGHTS" datatype="char" arraysize="*" utype="pdap:DATA_SET.RIGHTS"/>
<DATA><TABLEDATA>
<TR><TD>urn:nasa:pds:fixture:document</TD><TD>../votable/files/document-9aa23d33bc08.txt#urn:nasa:pds:fixture:document::1.0</TD><TD>Documents</TD><TD></TD><TD></TD><TD></TD><TD></TD><TD>nasa</TD><TD>NASA Planetary Data System</TD><TD></TD><TD></TD><TD>2020-01-01T00:00:00Z</TD><TD>2020-06-01T00:00:00Z</TD><TD>Planet</TD><TD>Mars</TD><TD>DATA_SET</TD><TD>text/uri-list</TD><TD>NASA Planetary Data System</TD><TD></TD><TD></TD><TD></TD></TR>
</TABLEDATA></DATA>
</TABLE>
</RESOURCE>
</VOTABLE>
