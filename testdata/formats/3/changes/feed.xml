<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
 <id>urn:pdssite:changes:bundle</id>
 <title>Changes of Documents</title>
 <updated>1970-01-01T00:00:00Z</updated>
 <link rel="self" href="../changes/feed.xml"></link>
 <link rel="alternate" href="../changes/index.html"></link>
 <author>
  <name>NASA Planetary Data System</name>
 </author>
 <entry>
  <id>urn:nasa:pds:fixture:document::1.0</id>
  <title>Documents, version 1.0</title>
  <updated>1970-01-01T00:00:00Z</updated>
  <link rel="alternate" href="../changes/index.html#document-9aa23d33bc08"></link>
  <summary>The earliest version at hand, so all that it lists counts as added: 1 product.</summary>
  <content type="html">&lt;p&gt;The earliest version at hand, so all that it lists counts as added: 1 product.&lt;/p&gt;&lt;h3&gt;Added&lt;/h3&gt;&lt;ul&gt;&lt;li&gt;&lt;a href=&#34;../products/1fb/guide-v1.0-8dbe4c4f6f58.html&#34;&gt;A guide to dust storms&lt;/a&gt; &lt;code&gt;urn:nasa:pds:fixture:document:guide::1.0&lt;/code&gt;&lt;/li&gt;&lt;/ul&gt;</content>
 </entry>
</feed>
