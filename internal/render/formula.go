package render

import "strings"

// inert puts an apostrophe before text with which a spreadsheet could call a function,
// a cell or a program. Other text keeps its sign, as -24:23:12 and +X do.
func inert(cell string) string {
	text := strings.TrimLeft(cell, " \t\r\n")
	if len(text) > 1 && (text[0] == '=' || text[0] == '@' || (text[0] == '+' || text[0] == '-') && calls(text)) {
		return "'" + cell
	}
	return cell
}

// calls looks in a formula for another sheet, file or program, a name before a
// parenthesis, a cell, or a range of columns.
func calls(formula string) bool {
	if strings.ContainsAny(formula, "![") || strings.Contains(formula, "|'") {
		return true
	}
	for rest := formula; rest != ""; {
		var word string
		word, rest = nextWord(rest)
		if word == "" || isDigit(rune(word[0])) || word[0] == '.' {
			continue
		}
		after := strings.TrimLeft(rest, " \t\r\n")
		if strings.HasPrefix(after, "(") || isCell(word[strings.LastIndexByte(word, '.')+1:]) {
			return true
		}
		if next, _ := nextWord(after); strings.HasPrefix(after, ":") && isColumn(word) && isColumn(next) {
			return true
		}
	}
	return false
}

// nextWord returns the first number, name or reference, and what follows it.
func nextWord(text string) (word, rest string) {
	isApart := func(r rune) bool { return r < 0xC0 && !isLetter(r) && !isDigit(r) && r != '$' && r != '_' && r != '.' }
	text = strings.TrimLeftFunc(text, isApart)
	if end := strings.IndexFunc(text, isApart); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

func isColumn(word string) bool {
	word = strings.Trim(word, "$")
	return word != "" && len(word) <= 3 && strings.TrimLeftFunc(word, isLetter) == ""
}

// isCell knows A1, $A$1 and R1C1.
func isCell(word string) bool {
	column := strings.TrimRightFunc(word, isDigit)
	row, hasColumn := strings.CutSuffix(strings.ToUpper(column), "C")
	return column != word && isColumn(column) || hasColumn && strings.TrimRightFunc(row, isDigit) == "R"
}
