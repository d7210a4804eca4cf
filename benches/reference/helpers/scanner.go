// Prints the tokens of each input as go/scanner reads them, up to the first error.
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"os"
	"regexp"
)

type labelled struct {
	Sort  string `json:"sort"`
	Start int    `json:"start"`
	End   int    `json:"end"`
}

type reading struct {
	Tokens []labelled `json:"tokens"`
	Ending string     `json:"ending"`
}

// These are known differences. Outside a comment or a literal, the first two give an ILLEGAL token too.
var overlooked = regexp.MustCompile(`^(illegal character NUL|illegal byte order mark|invalid (line|column) number)`)
var badImaginary = regexp.MustCompile(`^0([bB].*[2-9]|[oO].*[89])`)

var sorts = map[token.Token]string{
	token.COMMENT: "Comment", token.IDENT: "Name", token.INT: "Number", token.FLOAT: "Float",
	token.IMAG: "Float", token.CHAR: "Char", token.STRING: "String",
}

// The scanner drops each CR from the text of a comment or a raw string, so their lengths are found again.
func length(rest []byte, text string) int {
	switch {
	case rest[0] == '`':
		return bytes.IndexByte(rest[1:], '`') + 2
	case bytes.HasPrefix(rest, []byte("/*")):
		return bytes.Index(rest[2:], []byte("*/")) + 4
	case bytes.HasPrefix(rest, []byte("//")):
		line, _, _ := bytes.Cut(rest, []byte("\n"))
		return len(bytes.TrimRight(line, "\r"))
	}
	return len(text)
}

func read(source []byte) reading {
	file := token.NewFileSet().AddFile("", -1, len(source))
	failed := false
	var lexer scanner.Scanner
	note := func(_ token.Position, message string) { failed = failed || !overlooked.MatchString(message) }
	lexer.Init(file, source, note, scanner.ScanComments)
	tokens, end := []labelled{}, 0
	for {
		place, kind, text := lexer.Scan()
		start, sort := file.Offset(place), sorts[kind]
		switch {
		case failed || kind == token.ILLEGAL || kind == token.IMAG && badImaginary.MatchString(text):
			return reading{tokens, "Error"}
		case kind == token.EOF:
			return reading{tokens, "End"}
		case text == "\n" && (start < end || start == len(source)):
			end = max(start, end)
			tokens = append(tokens, labelled{"Newline", end, end})
			continue
		case text == "\n":
			sort = "Newline"
		case kind.IsKeyword():
			sort = "Keyword"
		case kind.IsOperator():
			sort, text = "Punctuation", kind.String()
		}
		end = start + length(source[start:], text)
		tokens = append(tokens, labelled{sort, start, end})
	}
}

func main() {
	in, out := bufio.NewReader(os.Stdin), json.NewEncoder(os.Stdout)
	for size := 0; ; {
		if _, err := fmt.Fscanln(in, &size); err != nil {
			return
		}
		source := make([]byte, size)
		if _, err := io.ReadFull(in, source); err != nil {
			panic(err)
		}
		if err := out.Encode(read(source)); err != nil {
			panic(err)
		}
	}
}
