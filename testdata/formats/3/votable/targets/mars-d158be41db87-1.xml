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
<PARAM ID="PAGE_SIZE" name="PAGE_SIZE" datatype="int" value="5000"></PARAM>
<PARAM ID="PAGE_SIZE_2" name="PAGE SIZE" datatype="int" value="5000"></PARAM>
<TABLE name="results">
<FIELD ID="PRODUCT.PRODUCT_ID" name="PRODUCT.PRODUCT_ID" datatype="char" arraysize="*" ucd="meta.id;meta.main" utype="pdap:PRODUCT.PRODUCT_ID"/>
<FIELD ID="DATA_ACCESS_REFERENCE" name="DATA_ACCESS_REFERENCE" datatype="char" arraysize="*" ucd="meta.ref.url" utype="pdap:DATA_ACCESS_REFERENCE"/>
<FIELD ID="PRODUCT.TITLE" name="PRODUCT.TITLE" datatype="char" arraysize="*" ucd="meta.title" utype="pdap:PRODUCT.TITLE"/>
<FIELD ID="DATA_SET.DATA_SET_ID" name="DATA_SET.DATA_SET_ID" datatype="char" arraysize="*" ucd="meta.id.parent" utype="pdap:DATA_SET.DATA_SET_ID"/>
<FIELD ID="DATA_SET.DATA_SET_NAME" name="DATA_SET.DATA_SET_NAME" datatype="char" arraysize="*" ucd="meta.title" utype="pdap:DATA_SET.DATA_SET_NAME"/>
<FIELD ID="DATA_SET.MISSION_NAME" name="DATA_SET.MISSION_NAME" datatype="char" arraysize="*" utype="pdap:DATA_SET.MISSION_NAME"/>
<FIELD ID="DATA_SET.INSTRUMENT_HOST_NAME" name="DATA_SET.INSTRUMENT_HOST_NAME" datatype="char" arraysize="*" ucd="meta.id;instr.obsty" utype="pdap:DATA_SET.INSTRUMENT_HOST_NAME"/>
<FIELD ID="PRODUCT.TARGET_NAME" name="PRODUCT.TARGET_NAME" datatype="char" arraysize="*" ucd="meta.id;src" utype="pdap:PRODUCT.TARGET_NAME"/>
<FIELD ID="PRODUCT.TARGET_TYPE" name="PRODUCT.TARGET_TYPE" datatype="char" arraysize="*" ucd="src.class" utype="pdap:PRODUCT.TARGET_TYPE"/>
<FIELD ID="PRODUCT.INSTRUMENT_ID" name="PRODUCT.INSTRUMENT_ID" datatype="char" arraysize="*" ucd="meta.id;instr" utype="pdap:PRODUCT.INSTRUMENT_ID"/>
<FIELD ID="PRODUCT.INSTRUMENT_NAME" name="PRODUCT.INSTRUMENT_NAME" datatype="char" arraysize="*" ucd="meta.id;instr" utype="pdap:PRODUCT.INSTRUMENT_NAME"/>
<FIELD ID="PRODUCT.INSTRUMENT_TYPE" name="PRODUCT.INSTRUMENT_TYPE" datatype="char" arraysize="*" ucd="meta.code.class;instr" utype="pdap:PRODUCT.INSTRUMENT_TYPE"/>
<FIELD ID="PRODUCT.START_TIME" name="PRODUCT.START_TIME" datatype="char" arraysize="*" ucd="time.start" utype="pdap:PRODUCT.START_TIME"/>
<FIELD ID="PRODUCT.STOP_TIME" name="PRODUCT.STOP_TIME" datatype="char" arraysize="*" ucd="time.end" utype="pdap:PRODUCT.STOP_TIME"/>
<FIELD ID="RESOURCE_CLASS" name="RESOURCE_CLASS" datatype="char" arraysize="*" ucd="meta.code.class" utype="pdap:RESOURCE_CLASS"/>
<FIELD ID="PRODUCT.LIDVID" name="PRODUCT.LIDVID" datatype="char" arraysize="*" ucd="meta.id" utype="pdap:PRODUCT.LIDVID"/>
<FIELD ID="PRODUCT.DATA_ACCESS_REFERENCE" name="PRODUCT.DATA_ACCESS_REFERENCE" datatype="char" arraysize="*" ucd="meta.ref.url" utype="pdap:PRODUCT.DATA_ACCESS_REFERENCE"/>
<FIELD ID="PRODUCT.LABEL_ACCESS_REFERENCE" name="PRODUCT.LABEL_ACCESS_REFERENCE" datatype="char" arraysize="*" ucd="meta.ref.url" utype="pdap:PRODUCT.LABEL_ACCESS_REFERENCE"/>
<FIELD ID="PRODUCT.PAGE_REFERENCE" name="PRODUCT.PAGE_REFERENCE" datatype="char" arraysize="*" ucd="meta.ref.url" utype="pdap:PRODUCT.PAGE_REFERENCE"/>
<FIELD ID="PRODUCT.MINIMUM_WAVELENGTH" name="PRODUCT.MINIMUM_WAVELENGTH" datatype="char" arraysize="*" unit="um" ucd="em.wl;stat.min" utype="pdap:PRODUCT.MINIMUM_WAVELENGTH"/>
<FIELD ID="PRODUCT.MAXIMUM_WAVELENGTH" name="PRODUCT.MAXIMUM_WAVELENGTH" datatype="char" arraysize="*" unit="um" ucd="em.wl;stat.max" utype="pdap:PRODUCT.MAXIMUM_WAVELENGTH"/>
<FIELD ID="PRODUCT.SPACECRAFT_ALTITUDE" name="PRODUCT.SPACECRAFT_ALTITUDE" datatype="char" arraysize="*" unit="km" ucd="pos.distance" utype="pdap:PRODUCT.SPACECRAFT_ALTITUDE"/>
<FIELD ID="PRODUCT.REFERENCE_FORMAT" name="PRODUCT.REFERENCE_FORMAT" datatype="char" arraysize="*" ucd="meta.code.mime" utype="pdap:PRODUCT.REFERENCE_FORMAT"/>
<FIELD ID="PRODUCT.PUBLISHER" name="PRODUCT.PUBLISHER" datatype="char" arraysize="*" ucd="meta.curation" utype="pdap:PRODUCT.PUBLISHER"/>
<FIELD ID="PRODUCT.CONTRIBUTOR" name="PRODUCT.CONTRIBUTOR" datatype="char" arraysize="*" ucd="meta.bib.author" utype="pdap:PRODUCT.CONTRIBUTOR"/>
<FIELD ID="PRODUCT.PUBLISHING_DATE" name="PRODUCT.PUBLISHING_DATE" datatype="char" arraysize="*" ucd="time.release" utype="pdap:PRODUCT.PUBLISHING_DATE"/>
<FIELD ID="PRODUCT.RIGHTS" name="PRODUCT.RIGHTS" datatype="char" arraysize="*" utype="pdap:PRODUCT.RIGHTS"/>
<DATA><TABLEDATA>
<TR><TD>urn:nasa:pds:fixture:document:guide</TD><TD>../../archive/bundle/guide.txt#urn:nasa:pds:fixture:document:guide::1.0</TD><TD>A guide to dust storms</TD><TD>urn:nasa:pds:fixture:document</TD><TD>Documents</TD><TD></TD><TD></TD><TD>Mars</TD><TD>Planet</TD><TD></TD><TD></TD><TD></TD><TD>2020-01-01T00:00:00Z</TD><TD>2020-06-01T00:00:00Z</TD><TD>PRODUCT</TD><TD>urn:nasa:pds:fixture:document:guide::1.0</TD><TD>../../archive/bundle/guide.txt#urn:nasa:pds:fixture:document:guide::1.0</TD><TD>../../archive/bundle/guide.xml</TD><TD>../../products/1fb/guide-v1.0-8dbe4c4f6f58.html</TD><TD></TD><TD></TD><TD></TD><TD>text/plain</TD><TD>NASA Planetary Data System</TD><TD></TD><TD></TD><TD></TD></TR>
</TABLEDATA></DATA>
</TABLE>
</RESOURCE>
</VOTABLE>
