<?xml version="1.0" encoding="UTF-8"?>
<Product_Collection xmlns="http://pds.nasa.gov/pds4/pds/v1">
  <Identification_Area>
    <logical_identifier>urn:nasa:pds:fixture:document</logical_identifier>
    <version_id>1.0</version_id>
    <title>Documents</title>
    <information_model_version>1.24.0.0</information_model_version>
    <product_class>Product_Collection</product_class>
  </Identification_Area>
  <Collection><collection_type>Document</collection_type></Collection>
  <File_Area_Inventory>
    <File><file_name>collection_document.csv</file_name></File>
    <Inventory>
      <offset unit="byte">0</offset>
      <records>2</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <field_delimiter>Comma</field_delimiter>
    </Inventory>
  </File_Area_Inventory>
</Product_Collection>
