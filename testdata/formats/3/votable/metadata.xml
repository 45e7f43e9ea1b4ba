<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.1" xmlns="http://www.ivoa.net/xml/VOTable/v1.1">
<RESOURCE type="results">
<DESCRIPTION>Documents PDAP Query Service</DESCRIPTION>
<INFO ID="QUERY_STATUS" name="QUERY_STATUS" value="OK"></INFO>
<INFO ID="QUERY_STATUS_2" name="QUERY STATUS" value="OK"></INFO>
<INFO ID="PDAP_VERSION" name="PDAP_VERSION" value="1.0"></INFO>
<INFO ID="PDAP_VERSION_2" name="PDAP VERSION" value="1.0"></INFO>
<PARAM ID="Title" name="Title" datatype="char" arraysize="*" value="Documents"><DESCRIPTION>The name of this service</DESCRIPTION></PARAM>
<PARAM ID="Publisher" name="Publisher" datatype="char" arraysize="*" value="NASA Planetary Data System"><DESCRIPTION>Who makes this service available</DESCRIPTION></PARAM>
<PARAM ID="Contact.Name" name="Contact.Name" datatype="char" arraysize="*" value=""><DESCRIPTION>Whom to ask about this service</DESCRIPTION></PARAM>
<PARAM ID="Contact.Email" name="Contact.Email" datatype="char" arraysize="*" value=""><DESCRIPTION>Where to write about this service</DESCRIPTION></PARAM>
<PARAM ID="ReferenceURL" name="ReferenceURL" datatype="char" arraysize="*" value="../index.html"><DESCRIPTION>The archive's home page</DESCRIPTION></PARAM>
<PARAM ID="INPUT_RESOURCE_CLASS" name="INPUT:RESOURCE_CLASS" datatype="char" arraysize="*" value="METADATA"><DESCRIPTION>What a row is</DESCRIPTION><VALUES><OPTION value="METADATA"></OPTION><OPTION value="DATA_SET"></OPTION><OPTION value="PRODUCT"></OPTION><OPTION value="MAP_PROJECTED"></OPTION></VALUES></PARAM>
<PARAM ID="INPUT_RETURN_TYPE" name="INPUT:RETURN_TYPE" datatype="char" arraysize="*" value="VOTABLE"><DESCRIPTION>The format of the answer</DESCRIPTION><VALUES><OPTION value="VOTABLE"></OPTION><OPTION value="HTML"></OPTION><OPTION value="CSV"></OPTION><OPTION value="ASCII"></OPTION><OPTION value="KML"></OPTION><OPTION value="XML"></OPTION></VALUES></PARAM>
<PARAM ID="INPUT_PAGE_SIZE" name="INPUT:PAGE_SIZE" datatype="int" value="50"><DESCRIPTION>The most rows in a page</DESCRIPTION></PARAM>
<PARAM ID="INPUT_PAGE_NUMBER" name="INPUT:PAGE_NUMBER" datatype="int" value="1"><DESCRIPTION>The page to return, from 1</DESCRIPTION></PARAM>
<PARAM ID="INPUT_SELECTED_FIELDS" name="INPUT:SELECTED_FIELDS" datatype="char" arraysize="*" value=""><DESCRIPTION>The columns to return: their IDs, or attributes of the labels as Class.attribute</DESCRIPTION></PARAM>
<PARAM ID="INPUT_DATA_SET_ID" name="INPUT:DATA_SET_ID" datatype="char" arraysize="*" value=""><DESCRIPTION>A data set's LID, LIDVID or alias. It also matches everything within that data set</DESCRIPTION></PARAM>
<PARAM ID="INPUT_DATA_SET_NAME" name="INPUT:DATA_SET_NAME" datatype="char" arraysize="*" value=""><DESCRIPTION>The title of a data set, or of a product's collection</DESCRIPTION></PARAM>
<PARAM ID="INPUT_PRODUCT_ID" name="INPUT:PRODUCT_ID" datatype="char" arraysize="*" value=""><DESCRIPTION>A product's LID, LIDVID or alias</DESCRIPTION></PARAM>
<PARAM ID="INPUT_INSTRUMENT_TYPE" name="INPUT:INSTRUMENT_TYPE" datatype="char" arraysize="*" value=""><DESCRIPTION>The type of an instrument</DESCRIPTION></PARAM>
<PARAM ID="INPUT_INSTRUMENT_NAME" name="INPUT:INSTRUMENT_NAME" datatype="char" arraysize="*" value=""><DESCRIPTION>The name of an instrument</DESCRIPTION></PARAM>
<PARAM ID="INPUT_INSTRUMENT_ID" name="INPUT:INSTRUMENT_ID" datatype="char" arraysize="*" value=""><DESCRIPTION>The short name of an instrument</DESCRIPTION></PARAM>
<PARAM ID="INPUT_INSTRUMENT_HOST_NAME" name="INPUT:INSTRUMENT_HOST_NAME" datatype="char" arraysize="*" value=""><DESCRIPTION>The name of a spacecraft or observatory</DESCRIPTION></PARAM>
<PARAM ID="INPUT_MISSION_NAME" name="INPUT:MISSION_NAME" datatype="char" arraysize="*" value=""><DESCRIPTION>The name of a mission or other investigation</DESCRIPTION></PARAM>
<PARAM ID="INPUT_TARGET_TYPE" name="INPUT:TARGET_TYPE" datatype="char" arraysize="*" value=""><DESCRIPTION>The type of a target</DESCRIPTION></PARAM>
<PARAM ID="INPUT_TARGET_NAME" name="INPUT:TARGET_NAME" datatype="char" arraysize="*" value=""><DESCRIPTION>The name of a target</DESCRIPTION></PARAM>
<PARAM ID="INPUT_START_TIME" name="INPUT:START_TIME" datatype="char" arraysize="*" value=""><DESCRIPTION>When an observation began, in UTC: a time or a range</DESCRIPTION></PARAM>
<PARAM ID="INPUT_STOP_TIME" name="INPUT:STOP_TIME" datatype="char" arraysize="*" value=""><DESCRIPTION>When an observation ended, in UTC: a time or a range</DESCRIPTION></PARAM>
<PARAM ID="INPUT_TIME" name="INPUT:TIME" datatype="char" arraysize="*" value=""><DESCRIPTION>A time or a range, in UTC, that an observation overlaps</DESCRIPTION></PARAM>
<PARAM ID="INPUT_WAVELENGTH" name="INPUT:WAVELENGTH" datatype="char" arraysize="*" unit="um" value=""><DESCRIPTION>A range that the spectral coverage overlaps</DESCRIPTION></PARAM>
<PARAM ID="INPUT_SPACECRAFT_ALTITUDE" name="INPUT:SPACECRAFT_ALTITUDE" datatype="char" arraysize="*" unit="km" value=""><DESCRIPTION>A range that the spacecraft's altitude overlaps</DESCRIPTION></PARAM>
<PARAM ID="INPUT_LATITUDE" name="INPUT:LATITUDE" datatype="char" arraysize="*" unit="deg" value=""><DESCRIPTION>A range that the footprint overlaps</DESCRIPTION></PARAM>
<PARAM ID="INPUT_LONGITUDE" name="INPUT:LONGITUDE" datatype="char" arraysize="*" unit="deg" value=""><DESCRIPTION>A range that the footprint overlaps, east-positive. 350/10 crosses the prime meridian</DESCRIPTION></PARAM>
<TABLE name="results">
<FIELD ID="PRODUCT.PRODUCT_ID" name="PRODUCT.PRODUCT_ID" datatype="char" arraysize="*" ucd="meta.id;meta.main" utype="pdap:PRODUCT.PRODUCT_ID"/>
<FIELD ID="DATA_ACCESS_REFERENCE" name="DATA_ACCESS_REFERENCE" datatype="char" arraysize="*" ucd="meta.ref.url" utype="pdap:DATA_ACCESS_REFERENCE"/>
<FIELD ID="PRODUCT.TITLE" name="PRODUCT.TITLE" datatype="char" arraysize="*" ucd="meta.title" utype="pdap:PRODUCT.TITLE"/>
<FIELD ID="PRODUCT.FOOTPRINT" name="PRODUCT.FOOTPRINT" datatype="char" arraysize="*" utype="pdap:MAP_PROJECTED.FOOTPRINT"/>
<FIELD ID="CENTRAL_LONGITUDE" name="CENTRAL_LONGITUDE" datatype="double" unit="deg" ucd="pos.bodyrc.lon" utype="pdap:MAP_PROJECTED.CENTER_LONGITUDE"/>
<FIELD ID="CENTRAL_LATITUDE" name="CENTRAL_LATITUDE" datatype="double" unit="deg" ucd="pos.bodyrc.lat" utype="pdap:MAP_PROJECTED.CENTER_LATITUDE"/>
<FIELD ID="MAP_PROJECTED.COORDINATE_SYSTEM_TYPE" name="MAP_PROJECTED.COORDINATE_SYSTEM_TYPE" datatype="char" arraysize="*" ucd="pos.frame" utype="pdap:MAP_PROJECTED.COORDINATE_SYSTEM_TYPE"/>
<FIELD ID="MAP_PROJECTED.COORDINATE_SYSTEM_NAME" name="MAP_PROJECTED.COORDINATE_SYSTEM_NAME" datatype="char" arraysize="*" ucd="pos.frame" utype="pdap:MAP_PROJECTED.COORDINATE_SYSTEM_NAME"/>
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
</TABLEDATA></DATA>
</TABLE>
</RESOURCE>
</VOTABLE>
