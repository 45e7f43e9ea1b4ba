<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">
<RESOURCE type="results">
<TABLE name="epn_core" utype="ivo://ivoa.net/std/epntap#table-2.0" nrows="1">
<DESCRIPTION>Documents</DESCRIPTION>
<FIELD ID="granule_uid" name="granule_uid" datatype="char" ucd="meta.id" arraysize="*"/>
<FIELD ID="granule_gid" name="granule_gid" datatype="char" ucd="meta.id" arraysize="*"/>
<FIELD ID="obs_id" name="obs_id" datatype="char" ucd="meta.id;obs" arraysize="*"/>
<FIELD ID="dataproduct_type" name="dataproduct_type" datatype="char" ucd="meta.code.class" arraysize="*"/>
<FIELD ID="measurement_type" name="measurement_type" datatype="char" ucd="meta.ucd" arraysize="*"/>
<FIELD ID="processing_level" name="processing_level" datatype="int" ucd="meta.calibLevel"/>
<FIELD ID="target_name" name="target_name" datatype="char" ucd="meta.id;src" arraysize="*"/>
<FIELD ID="target_class" name="target_class" datatype="char" ucd="src.class" arraysize="*"/>
<FIELD ID="time_min" name="time_min" datatype="double" ucd="time.start;obs" unit="d"/>
<FIELD ID="time_max" name="time_max" datatype="double" ucd="time.end;obs" unit="d"/>
<FIELD ID="time_sampling_step_min" name="time_sampling_step_min" datatype="double" ucd="time.resolution;stat.min" unit="s"/>
<FIELD ID="time_sampling_step_max" name="time_sampling_step_max" datatype="double" ucd="time.resolution;stat.max" unit="s"/>
<FIELD ID="time_exp_min" name="time_exp_min" datatype="double" ucd="time.duration;obs.exposure;stat.min" unit="s"/>
<FIELD ID="time_exp_max" name="time_exp_max" datatype="double" ucd="time.duration;obs.exposure;stat.max" unit="s"/>
<FIELD ID="spectral_range_min" name="spectral_range_min" datatype="double" ucd="em.freq;stat.min" unit="Hz"/>
<FIELD ID="spectral_range_max" name="spectral_range_max" datatype="double" ucd="em.freq;stat.max" unit="Hz"/>
<FIELD ID="spectral_sampling_step_min" name="spectral_sampling_step_min" datatype="double" ucd="em.freq;spect.binSize;stat.min" unit="Hz"/>
<FIELD ID="spectral_sampling_step_max" name="spectral_sampling_step_max" datatype="double" ucd="em.freq;spect.binSize;stat.max" unit="Hz"/>
<FIELD ID="spectral_resolution_min" name="spectral_resolution_min" datatype="double" ucd="spect.resolution;stat.min"/>
<FIELD ID="spectral_resolution_max" name="spectral_resolution_max" datatype="double" ucd="spect.resolution;stat.max"/>
<FIELD ID="c1min" name="c1min" datatype="double" ucd="pos.bodyrc.lon;stat.min" unit="deg"/>
<FIELD ID="c1max" name="c1max" datatype="double" ucd="pos.bodyrc.lon;stat.max" unit="deg"/>
<FIELD ID="c2min" name="c2min" datatype="double" ucd="pos.bodyrc.lat;stat.min" unit="deg"/>
<FIELD ID="c2max" name="c2max" datatype="double" ucd="pos.bodyrc.lat;stat.max" unit="deg"/>
<FIELD ID="c3min" name="c3min" datatype="double" ucd="pos.bodyrc.alt;stat.min" unit="km"/>
<FIELD ID="c3max" name="c3max" datatype="double" ucd="pos.bodyrc.alt;stat.max" unit="km"/>
<FIELD ID="s_region" name="s_region" datatype="char" ucd="pos.outline;obs.field" arraysize="*" xtype="adql:REGION"/>
<FIELD ID="c1_resol_min" name="c1_resol_min" datatype="double" ucd="pos.angResolution;stat.min" unit="deg"/>
<FIELD ID="c1_resol_max" name="c1_resol_max" datatype="double" ucd="pos.angResolution;stat.max" unit="deg"/>
<FIELD ID="c2_resol_min" name="c2_resol_min" datatype="double" ucd="pos.angResolution;stat.min" unit="deg"/>
<FIELD ID="c2_resol_max" name="c2_resol_max" datatype="double" ucd="pos.angResolution;stat.max" unit="deg"/>
<FIELD ID="c3_resol_min" name="c3_resol_min" datatype="double" ucd="pos.resolution;stat.min" unit="km"/>
<FIELD ID="c3_resol_max" name="c3_resol_max" datatype="double" ucd="pos.resolution;stat.max" unit="km"/>
<FIELD ID="spatial_frame_type" name="spatial_frame_type" datatype="char" ucd="meta.code.class;pos.frame" arraysize="*"/>
<FIELD ID="incidence_min" name="incidence_min" datatype="double" ucd="pos.incidenceAng;stat.min" unit="deg"/>
<FIELD ID="incidence_max" name="incidence_max" datatype="double" ucd="pos.incidenceAng;stat.max" unit="deg"/>
<FIELD ID="emergence_min" name="emergence_min" datatype="double" ucd="pos.emergenceAng;stat.min" unit="deg"/>
<FIELD ID="emergence_max" name="emergence_max" datatype="double" ucd="pos.emergenceAng;stat.max" unit="deg"/>
<FIELD ID="phase_min" name="phase_min" datatype="double" ucd="pos.phaseAng;stat.min" unit="deg"/>
<FIELD ID="phase_max" name="phase_max" datatype="double" ucd="pos.phaseAng;stat.max" unit="deg"/>
<FIELD ID="instrument_host_name" name="instrument_host_name" datatype="char" ucd="meta.id;instr.obsty" arraysize="*"/>
<FIELD ID="instrument_name" name="instrument_name" datatype="char" ucd="meta.id;instr" arraysize="*"/>
<FIELD ID="service_title" name="service_title" datatype="char" ucd="meta.title" arraysize="*"/>
<FIELD ID="creation_date" name="creation_date" datatype="char" ucd="time.creation" arraysize="*" xtype="timestamp"/>
<FIELD ID="modification_date" name="modification_date" datatype="char" ucd="time.processing" arraysize="*" xtype="timestamp"/>
<FIELD ID="release_date" name="release_date" datatype="char" ucd="time.release" arraysize="*" xtype="timestamp"/>
<FIELD ID="access_url" name="access_url" datatype="char" ucd="meta.ref.url;meta.file" arraysize="*"/>
<FIELD ID="access_format" name="access_format" datatype="char" ucd="meta.code.mime" arraysize="*"/>
<FIELD ID="access_estsize" name="access_estsize" datatype="long" ucd="phys.size;meta.file" unit="kbyte"/>
<FIELD ID="thumbnail_url" name="thumbnail_url" datatype="char" ucd="meta.ref.url;meta.preview" arraysize="*"/>
<FIELD ID="external_link" name="external_link" datatype="char" ucd="meta.ref.url" arraysize="*"/>
<DATA><TABLEDATA>
<TR><TD>urn:nasa:pds:fixture:document:guide::1.0</TD><TD>urn:nasa:pds:fixture:document</TD><TD>urn:nasa:pds:fixture:document:guide</TD><TD>ci</TD><TD/><TD>6</TD><TD>Mars</TD><TD>planet</TD><TD>2458849.500000000</TD><TD>2459001.500000000</TD><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD>none</TD><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD/><TD>fixture</TD><TD>2020-06-01T00:00:00</TD><TD>2020-06-01T00:00:00</TD><TD>2020-06-01T00:00:00</TD><TD>../../archive/bundle/guide.txt</TD><TD>text/plain</TD><TD>1</TD><TD/><TD>../../products/1fb/guide-v1.0-8dbe4c4f6f58.html</TD></TR>
</TABLEDATA></DATA>
</TABLE>
</RESOURCE>
</VOTABLE>
