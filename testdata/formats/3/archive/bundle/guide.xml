<?xml version="1.0" encoding="UTF-8"?>
<Product_Document xmlns="http://pds.nasa.gov/pds4/pds/v1">
  <Identification_Area>
    <logical_identifier>urn:nasa:pds:fixture:document:guide</logical_identifier>
    <version_id>1.0</version_id>
    <title>A guide to dust storms</title>
    <information_model_version>1.24.0.0</information_model_version>
    <product_class>Product_Document</product_class>
  </Identification_Area>
  <Context_Area>
    <Time_Coordinates>
      <start_date_time>2020-01-01T00:00:00Z</start_date_time>
      <stop_date_time>2020-06-01T00:00:00Z</stop_date_time>
    </Time_Coordinates>
    <Target_Identification><name>Mars</name><type>Planet</type></Target_Identification>
  </Context_Area>
  <Document>
    <publication_date>2021-03-04</publication_date>
    <Document_Edition>
      <edition_name>Text</edition_name><language>English</language><files>1</files>
      <Document_File><file_name>guide.txt</file_name><document_standard_id>7-Bit ASCII Text</document_standard_id></Document_File>
    </Document_Edition>
  </Document>
</Product_Document>
