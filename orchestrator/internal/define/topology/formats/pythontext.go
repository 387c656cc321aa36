package formats

import (
	"regexp"
	"strings"
)

// pythonLine is a logical line of Python: one that brackets or backslashes may have continued.
type pythonLine struct {
	text   string // without indentation and comments
	code   string // the same with its strings empty, for searching
	number int
	indent int
}

// pythonLines splits a program into its logical lines. It reports false if it ends inside a string or bracket.
func pythonLines(program []byte) (lines []pythonLine, whole bool) {
	const tabWidth = 8
	rest := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(program))
	var text, code strings.Builder
	line := pythonLine{number: 1}
	number, depth := 1, 0
	for rest += "\n"; rest != ""; {
		token := rest[:pythonTokenSize(rest)]
		rest = rest[len(token):]
		number += strings.Count(token, "\n")
		switch first := token[0]; {
		case first == '#':
		case first == '\n' && depth <= 0:
			if text.Len() > 0 {
				line.text, line.code = strings.TrimSpace(text.String()), strings.TrimSpace(code.String())
				lines = append(lines, line)
			}
			text.Reset()
			code.Reset()
			line = pythonLine{number: number}
		case first == ' ' && text.Len() == 0:
			line.indent++
		case first == '\t' && text.Len() == 0:
			line.indent += tabWidth - line.indent%tabWidth
		case first == '\n' || first == '\\':
			text.WriteByte(' ')
			code.WriteByte(' ')
		case first == '"' || first == '\'':
			text.WriteString(token)
			code.WriteString(`""`)
		default:
			depth += strings.Count("([{", token) - strings.Count(")]}", token)
			text.WriteString(token)
			code.WriteString(token)
		}
	}
	return lines, text.Len() == 0
}

// pythonTokenSize measures the comment, string, escape or single byte with which text begins. Text ends in a newline.
func pythonTokenSize(text string) int {
	switch text[0] {
	case '#':
		return strings.IndexByte(text, '\n')
	case '\\':
		return 2
	case '"', '\'':
	default:
		return 1
	}
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for at := len(quote); at < len(text); at++ {
		if text[at] == '\\' {
			at++
		} else if strings.HasPrefix(text[at:], quote) {
			return at + len(quote)
		}
	}
	return len(text)
}

var (
	blockKeyword = regexp.MustCompile(`^(?:async\s+)?(class|def|for|while|if|elif|else|try|except|finally|with)\b`)
	// binding matches the part of a statement with the names that it binds or changes.
	binding = regexp.MustCompile(
		`^(?:(?:def|del)\s(.*)|for\s(.*?)\sin\b|(.*[^=!<>])=[^=]|([\w.]+)\.(?:update|pop|append|insert|reverse|sort))`)
	pythonName = regexp.MustCompile(`[A-Za-z_][\w.]*`)
)

// boundNames returns the names that a line may give a new value, and perhaps a few more.
func boundNames(code string) (names []string) {
	statements := strings.Split(code, ";")
	if _, body, found := strings.Cut(code, ":"); found && blockKeyword.MatchString(code) {
		statements = append(statements, body)
	}
	for _, statement := range statements {
		statement = strings.TrimLeft(statement, " \t(")
		if !blockKeyword.MatchString(statement) {
			statement, _, _ = strings.Cut(statement, "(") // keyword arguments bind nothing
		}
		if m := binding.FindStringSubmatch(statement + " "); m != nil {
			names = append(names, pythonName.FindAllString(strings.Join(m[1:], " "), -1)...)
		}
	}
	return names
}
