// Package main counts words.
package main

import "strings"

func count(text string) (total int) {
	for _, größe := range strings.Fields(text) { // one word
		total += len(größe) &^ 0b1_0 /* even
		lengths */ total++
	}
	_ = []any{'\n', "a\u00e9", `b
c`, 0x1p-2, 1_000i}
	return
}
