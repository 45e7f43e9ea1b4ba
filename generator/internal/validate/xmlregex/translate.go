// Package xmlregex runs the regular expressions of XML Schema and XPath, by
// translating them for package regexp. Matching takes linear time.
package xmlregex

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// ErrUnsupported marks an expression that may be legal but cannot be run.
var ErrUnsupported = errors.New("not supported")

// XPath compiles the pattern and flags of functions such as matches.
func XPath(pattern, flags string) (*regexp.Regexp, error) {
	if strings.Trim(flags, "smix") != "" {
		return nil, fmt.Errorf("unknown flags %q", flags)
	}
	t := translator{rest: []rune(pattern), xpath: true, dotAll: strings.Contains(flags, "s"), freeSpace: strings.Contains(flags, "x")}
	for _, flag := range []string{"i", "m"} {
		if strings.Contains(flags, flag) {
			t.out.WriteString("(?" + flag + ")")
		}
	}
	if err := t.translate(); err != nil {
		return nil, err
	}
	compiled, err := regexp.Compile(t.out.String())
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnsupported, err)
	}
	return compiled, nil
}

type translator struct {
	rest                     []rune
	out                      strings.Builder
	xpath, dotAll, freeSpace bool
}

func (t *translator) next() rune {
	r := t.rest[0]
	t.rest = t.rest[1:]
	return r
}

func (t *translator) at(prefix string) bool {
	return len(t.rest) >= len(prefix) && string(t.rest[:len(prefix)]) == prefix
}

func (t *translator) skip(prefix string) bool {
	found := t.at(prefix)
	if found {
		t.rest = t.rest[len(prefix):]
	}
	return found
}

func (t *translator) translate() error {
	depth := 0
	for len(t.rest) > 0 && depth >= 0 {
		var set runeSet
		var err error
		switch r := t.next(); {
		case r == '[':
			set, err = t.class()
		case r == '\\':
			set, err = t.escape()
		case r == '.' && t.dotAll:
			set = runeSet{}.inverse()
		case r == '.':
			set = setOf("\n\n\r\r").inverse()
		case (r == '^' || r == '$') && !t.xpath:
			set = runeSet{{r, r}}
		case r == '(' && t.at("?") && !t.at("?:"):
			err = errors.New(`"(?" begins no group`)
		default:
			depth += strings.Count(string(r), "(") - strings.Count(string(r), ")")
			if !t.freeSpace || r > ' ' {
				t.out.WriteRune(r)
			}
			continue
		}
		if err != nil {
			return err
		}
		set.write(&t.out)
	}
	if depth != 0 {
		return errors.New("the parentheses do not pair up")
	}
	return nil
}

// class reads what follows "[".
func (t *translator) class() (runeSet, error) {
	var set, subtracted runeSet
	negated := t.skip("^")
	for !t.skip("]") {
		var members runeSet
		var err error
		if t.skip("-[") {
			subtracted, err = t.class()
		} else {
			members, err = t.classRange()
		}
		if err != nil {
			return nil, err
		}
		set = append(set, members...)
	}
	if !negated {
		set = set.inverse()
	}
	return append(set, subtracted...).inverse(), nil
}

func (t *translator) classRange() (runeSet, error) {
	low, err := t.classMember()
	if err != nil || !low.single() || t.at("-]") || t.at("-[") || !t.skip("-") {
		return low, err
	}
	high, err := t.classMember()
	if err != nil || !high.single() || high[0].low < low[0].low {
		return nil, errors.New("a range of characters is malformed")
	}
	return runeSet{{low[0].low, high[0].low}}, nil
}

func (t *translator) classMember() (runeSet, error) {
	if len(t.rest) == 0 {
		return nil, errors.New(`a "[" is never closed`)
	}
	if r := t.next(); r != '\\' {
		return runeSet{{r, r}}, nil
	}
	return t.escape()
}

// escape reads what follows a backslash.
func (t *translator) escape() (set runeSet, err error) {
	if len(t.rest) == 0 {
		return nil, errors.New("a backslash ends the expression")
	}
	r := t.next()
	switch {
	case strings.ContainsRune("nrt", r):
		r = rune("\n\r\t"[strings.IndexRune("nrt", r)])
		return runeSet{{r, r}}, nil
	case r == 'p' || r == 'P':
		name, rest, closed := strings.Cut(string(t.rest), "}")
		if !closed || !t.at("{") {
			return nil, errors.New(`\p lacks its braces`)
		}
		t.rest = []rune(rest)
		set, err = property(name[1:])
	case strings.ContainsRune("sSdDwWiIcC", r):
		set = shorthand(r | 0x20)
	case r >= '0' && r <= '9':
		return nil, fmt.Errorf("back-references are %w", ErrUnsupported)
	case r|0x20 >= 'a' && r|0x20 <= 'z':
		return nil, fmt.Errorf(`\%c is no escape`, r)
	default:
		return runeSet{{r, r}}, nil
	}
	if r < 'a' {
		set = set.inverse()
	}
	return set, err
}
