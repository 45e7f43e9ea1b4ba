package xsd

// features holds schemas of the namespace urn:t, each with a root element r, and
// what that may and may not contain. Content that starts with a space continues
// the root's start tag. The same table is put to xmllint.
var features = []struct {
	name, schema   string
	valid, invalid []string
}{
	{"counts", holding(`<sequence minOccurs="2" maxOccurs="3"><element name="a" maxOccurs="2"/><element name="b" minOccurs="0"/></sequence>`),
		[]string{"<a/><a/>", "<a/><b/><a/>", "<a/><a/><a/><a/><a/><a/><b/>"},
		[]string{"", "<a/>", "<b/>", "<a/><a/><a/><a/><a/><a/><a/>", "<a/><a/>x"}},
	{"choice",
		holding(`<choice maxOccurs="unbounded"><element name="a"/><sequence><element name="b"/><element name="c"/></sequence></choice>`),
		[]string{"<a/>", "<b/><c/><a/><a/>"}, []string{"", "<b/><a/>", "<c/>", `<a xmlns=""/>`}},
	{"all", holding(`<all><element name="a"/><element name="b" minOccurs="0"/><element name="c"/></all>`),
		[]string{"<c/><a/>", "<b/><a/><c/>"}, []string{"", "<a/><b/>", "<a/><c/><a/>"}},
	{"groups", holding(`<group ref="t:g" maxOccurs="2"/><attributeGroup ref="t:h"/>`) +
		`<group name="g"><sequence><element name="a"/></sequence></group>
		<attributeGroup name="h"><attribute name="n" type="int" use="required"/><attribute name="f" type="decimal" fixed="1.0"/></attributeGroup>`,
		[]string{` n="1"><a/><a/>`, ` n="+1" f="1.00"><a/>`}, []string{
			"<a/>", ` n="x"><a/>`, ` n="1" f="2"><a/>`, ` n="1" m="1"><a/>`, ` n="1">`,
		}},
	{"derivation", `<element name="r" type="t:base"/>
		<complexType name="base"><sequence><element name="a" type="t:more" minOccurs="0"/></sequence><attribute name="n"/></complexType>
		<complexType name="more"><complexContent><extension base="t:base"><sequence><element name="b"/></sequence></extension></complexContent></complexType>
		<complexType name="less"><complexContent><restriction base="t:base"><attribute name="n" use="prohibited"/></restriction></complexContent></complexType>`,
		[]string{`<a n="1"><b/></a>`, ` xsi:type="t:more"><b/>`, ` xsi:type="t:less">`},
		[]string{"<a/>", "<b/>", ` xsi:type="t:less" n="1">`, ` xsi:type="t:none">`, `<a xsi:type="t:base"/>`}},
	{"simple content",
		`<element name="r"><complexType><simpleContent><restriction base="t:size"><maxExclusive value="10"/></restriction></simpleContent></complexType></element>
		<complexType name="size"><simpleContent><extension base="double"><attribute name="unit" use="required"/></extension></simpleContent></complexType>`,
		[]string{` unit="m">9.9`, ` unit="m">-INF`}, []string{"1", ` unit="m">1e1`, ` unit="m"><a/>`}},
	{"substitution", holding(`<sequence><element ref="t:head"/></sequence>`) +
		`<element name="head" type="int" abstract="true"/><element name="a" substitutionGroup="t:head"/><element name="b" type="byte" ` +
		`substitutionGroup="t:a"/>`,
		[]string{"<a>300</a>", "<b>3</b>"}, []string{"<head>1</head>", "<a>x</a>", "<b>300</b>"}},
	{"wildcards",
		holding(`<sequence><any namespace="##targetNamespace" processContents="lax"/><any namespace="##other" processContents="skip" minOccurs="0"/></sequence>
		<anyAttribute namespace="##local" processContents="skip"/>`) + `<element name="n" type="int"/>`,
		[]string{` z="1"><n>1</n>`, `<z/><z xmlns="urn:z">x</z>`}, []string{"<n>x</n>", "<z><n>x</n></z>", `<z/><z xmlns=""/>`, ` t:z="1"><z/>`}},
	{"nil and defaults",
		holding(`<choice><element name="a" type="int" nillable="true"/><element name="b" type="int" default="1"/><element name="c" ` +
			`type="int" fixed="1"/></choice>`),
		[]string{`<a xsi:nil="true"/>`, `<a xsi:nil="0">1</a>`, "<b/>", "<c/>", "<c>1</c>"},
		[]string{"<a/>", `<a xsi:nil="true">1</a>`, `<a xsi:nil="yes"/>`, `<b xsi:nil="true"/>`, "<c>2</c>"}},
	{"mixed",
		`<element name="r"><complexType mixed="true"><sequence><element name="a"><complexType/></element></sequence></complexType></element>`,
		[]string{"x<a/>y"}, []string{"x", "<a> </a>"}},
	{"identifiers",
		holding(`<sequence><element name="a" maxOccurs="2"><complexType><attribute name="id" type="ID"/></complexType></element></sequence>`),
		[]string{`<a id="x"/><a id="y"/>`}, []string{`<a id="x"/><a id="x"/>`, `<a id="1"/>`}},
	{"include", `<include schemaLocation="part.xsd"/><element name="r" type="t:part"/>`, []string{"1"}, []string{"x"}},
	{"union",
		valued(`<union memberTypes="int"><simpleType><restriction base="token"><enumeration value="n a"/></restriction></simpleType></union>`),
		[]string{"1", " n  a "}, []string{"", "na"}},
	{
		"list", valued(`<restriction><simpleType><list itemType="byte"/></simpleType><length value="2"/></restriction>`), []string{" 1\n2 "},
		[]string{"", "1", "1 200"},
	},
	{"digits", restricting("decimal", `<totalDigits value="3"/><fractionDigits value="1"/><minExclusive value="-5"/>`),
		[]string{"012.50", "-4.9", "+.5", "7."}, []string{"1234", "1.25", "-5.0", "1e1", "."}},
	{
		"lengths", restricting("string", `<whiteSpace value="collapse"/><minLength value="2"/><maxLength value="3"/>`), []string{" é  é "},
		[]string{" é ", "abcd"},
	},
	{"enumeration", restricting("int", `<enumeration value="1"/>`), []string{"+01"}, []string{"2"}},
	{
		"patterns", restricting("string", `<pattern value="^[a-z-[aeiou]]+$"/><pattern value="\i\c*\.\d{2}"/>`), []string{"^xyz$", "é-1.20"},
		[]string{"xyz", "^a$", "1.20", "a.200"},
	},
	{"dates", restricting("dateTime", `<maxInclusive value="2020-03-01T00:00:00Z"/>`),
		[]string{"2020-02-29T24:00:00Z", "2020-03-01T01:00:00+01:00"}, []string{
			"2019-02-29T00:00:00Z", "2020-03-01T00:00:00.1Z", "2020-01-01", "2019-01-01T00:00:60Z",
		}},
	{
		"durations", restricting("duration", `<maxInclusive value="P1M"/>`), []string{"P27DT1.5S", "-P1Y"}, []string{"P32D", "P", "P1DT", "P30D"},
	},
	{"month and day", restricting("gMonthDay", ""), []string{"--02-29"}, []string{"--02-30", "02-01"}},
	{"binary", restricting("base64Binary", `<length value="2"/>`), []string{"YW I="}, []string{"YQ==", "YWI"}},
	{
		"addresses", restricting("anyURI", ""), []string{"", "a b", "http://h:80/p?q#f", "urn:a:b", "../é"},
		[]string{"%g0", "a#b#c", "1:a", "http://h:x/"},
	},
}

func holding(content string) string {
	return `<element name="r"><complexType>` + content + `</complexType></element>`
}

func valued(variety string) string {
	return `<element name="r"><simpleType>` + variety + `</simpleType></element>`
}

func restricting(base, facets string) string {
	return valued(`<restriction base="` + base + `">` + facets + `</restriction>`)
}

// partSchema has no namespace, so it takes that of the schema that includes it.
const partSchema = `<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema">
<x:simpleType name="part"><x:restriction base="whole"/></x:simpleType><x:simpleType name="whole"><x:restriction base="x:int"/></x:simpleType></x:schema>`
