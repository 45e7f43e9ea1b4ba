package xpath

const sample = `<r xmlns:p="urn:p" id="top">lead<a n="1">3</a><a n="2">4.5</a>mid<p:b><a n="3"> x  y </a><c/></p:b>end<d>2020-02-29</d></r>`

// cases are evaluated at the sample's root element. Results are joined with
// "|". The same table is put to Saxon, so these answers are its answers too.
var cases = [][2]string{
	{`a`, "3|4.5"}, {`//a/@n`, "1|2|3"}, {`//a[1]/@n`, "1|3"}, {`(//a)[last()]/@n`, "3"}, {`//a[@n > 1][1]/@n`, "2|3"},
	{`*/name()`, "a|a|p:b|d"}, {`p:*/*/local-name()`, "a|c"}, {`namespace-uri(*:b)`, "urn:p"}, {`count(@*)`, "1"},
	{`text()`, "lead|mid|end"}, {`count(node())`, "7"}, {`//text()`, "lead|3|4.5|mid| x  y |end|2020-02-29"},
	{`(d | a | a)/name()`, "a|a|d"}, {`p:b/(c | a)/name()`, "a|c"}, {`//a/../name()`, "r|p:b"}, {`count(/)`, "1"}, {`count(//.)`, "15"},
	{`//c/ancestor::*/name()`, "r|p:b"}, {`//c/ancestor::*[1]/name()`, "p:b"}, {`//c/ancestor-or-self::*[last()]/@id`, "top"},
	{`d/preceding-sibling::a[1]`, "4.5"}, {`a[1]/following-sibling::*/name()`, "a|p:b|d"}, {`//c/preceding::*/@n`, "1|2|3"},
	{`p:b/following::node()`, "end|2020-02-29|2020-02-29"}, {`descendant::a[3]/self::a/@n`, "3"}, {`root(a[1]) is /`, "true"},
	{`(* except a)/name()`, "p:b|d"}, {`(//a intersect p:b/*)/@n`, "3"}, {`a[1] << d`, "true"}, {`a[position() = last()]`, "4.5"},
	{`//a[@n = current()/a[1]]/@n`, "3"}, {`count(element(a)) + count(attribute())`, "3"},

	{`a = 3`, "true"}, {`a = '3.0'`, "false"}, {`a = ('x', '4.5')`, "true"}, {`a != 3`, "true"}, {`none = none`, "false"},
	{`a[1] > '10'`, "true"}, {`a[1] > 10`, "false"}, {`a[1] eq '3'`, "true"}, {`none eq 1`, ""}, {`a[1] eq 3`, "error"},
	{`a eq '3'`, "error"}, {`d = 1`, "error"}, {`number(d) = number(d)`, "false"}, {`number(d) != 1`, "true"}, {`a[1]/@n = true()`, "true"},
	{`string(a[1]) = 3`, "error"}, {`not(data(a))`, "error"}, {`boolean('0') and not(0) and not('')`, "true"}, {`none or a`, "true"},

	{`1 + 2 * 3 - -4`, "11"}, {`7 div 2`, "3.5"}, {`-7 idiv 2`, "-3"}, {`-7 mod 2`, "-1"}, {`0.1 + 0.2 = 0.3`, "true"}, {`5.5 mod 0.2`, "0.1"},
	{`a[1] * a[2]`, "13.5"}, {`a[1] div 0`, "INF"}, {`count(a) div 0`, "error"}, {`none + 1`, ""}, {`1e6`, "1.0E6"}, {`1.5e-7`, "1.5E-7"},
	{`round(2.5), round(-2.5), round-half-to-even(2.5), floor(-0.5), ceiling(1.2), abs(-3)`, "3|-2|2|-1|2|3"},
	{`sum(a), avg(a), min(a), max(a), sum(none), sum(none, 'x'), max(('a', 'b'))`, "7.5|3.75|3|4.5|0|x|b"},
	{`(: a (: nested :) note :) 2 to a[1]`, "2|3"}, {`for $x in 1 to 2, $y in (10, 20) return $x + $y`, "11|21|12|22"},
	{`some $x in a satisfies $x > 4`, "true"}, {`every $x in a satisfies $x > 4`, "false"}, {`every $x in none satisfies false()`, "true"},
	{`if (none) then 'y' else 'it''s'`, "it's"},

	{`xs:integer(a[1]) eq 3`, "true"}, {`xs:integer(a[2])`, "error"}, {`xs:integer(4.9)`, "4"}, {`a[2] cast as xs:decimal`, "4.5"},
	{`a[1] castable as xs:byte, a[2] castable as xs:int, a castable as xs:double, none castable as xs:int?`, "true|false|false|true"},
	{`xs:date(d) lt xs:date('2020-03-01')`, "true"}, {`d < xs:date('2020-01-01')`, "false"}, {`'2021-02-29' castable as xs:date`, "false"},
	{`xs:dateTime('2020-01-01T01:00:00+01:00') eq xs:dateTime('2020-01-01T00:00:00Z')`, "true"}, {`month-from-date(d)`, "2"},
	{`xs:date(xs:dateTime('2020-01-01T01:00:00Z'))`, "2020-01-01Z"}, {`xs:boolean('0'), xs:boolean(2)`, "false|true"},
	{`1 instance of xs:decimal, a instance of element()+, a instance of node(), 1.0 instance of xs:integer`, "true|true|false|false"},
	{`count(a treat as element()*)`, "2"},

	{`string(p:b)`, " x  y "}, {`normalize-space(p:b)`, "x y"}, {`string-length('é')`, "1"}, {`concat(a[1], none, 1.50)`, "31.5"},
	{`substring('12345', 1.5, 2.6), substring('12345', 0, 3), substring('12345', 4), substring('1', number(d))`, "234|12|45|"},
	{`substring-before('a:b', ':'), substring-after('a:b', ':'), substring-before('a', 'x')`, "a|b|"},
	{`translate('abc', 'abc', 'B'), translate('a:b', ':', ''), upper-case('aß'), lower-case('É')`, "B|ab|ASS|é"},
	{`contains(none, ''), starts-with(d, '2020'), ends-with(d, '9'), compare('a', 'b')`, "true|true|true|-1"}, {`contains(a, '3')`, "error"},
	{`tokenize(':a::b', ':')`, "|a||b"}, {`tokenize(p:b, '\s+')`, "|x|y|"}, {`count(tokenize('', ':'))`, "0"}, {`tokenize(d, 'x*')`, "error"},
	{`matches(d, '^\d{4}-'), matches('AB', 'ab', 'i'), matches('e', '[a-z-[aeiou]]')`, "true|true|false"},
	{`replace(d, '(\d+)-(\d+)', '$2\$$1')`, "02$2020-29"}, {`string-join(a, '+')`, "3+4.5"},
	{`codepoints-to-string(reverse(string-to-codepoints('ab')))`, "ba"},

	{`distinct-values((1, 1.0, '1', a[1], '3'))`, "1|1|3"}, {`index-of(('a', 'b', 'a'), 'a')`, "1|3"}, {`subsequence(1 to 5, 2, 2)`, "2|3"},
	{`remove(1 to 3, 2), insert-before(1 to 2, 2, 9)`, "1|3|1|9|2"}, {`exists(a), empty(a), deep-equal(1 to 2, (1, 2.0))`, "true|false|true"},
	{`exactly-one(a)`, "error"},
}
