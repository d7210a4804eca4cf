<?php
// Prints the tokens of each input as `token_get_all` reads them, up to the first that PHP is sure to refuse.

const SORTS = [
    T_WHITESPACE => null, T_COMMENT => 'Comment', T_DOC_COMMENT => 'Comment', T_STRING => 'Name',
    T_STRING_VARNAME => 'Name', T_NAME_QUALIFIED => 'Name', T_NAME_FULLY_QUALIFIED => 'Name',
    T_NAME_RELATIVE => 'Name', T_VARIABLE => 'MarkedName', T_LNUMBER => 'Number', T_NUM_STRING => 'Number',
    T_DNUMBER => 'Float', T_CONSTANT_ENCAPSED_STRING => 'String', T_INLINE_HTML => 'RawString',
    T_ENCAPSED_AND_WHITESPACE => 'Text', T_START_HEREDOC => 'TextStart', T_END_HEREDOC => 'TextEnd',
    T_BAD_CHARACTER => 'Error',
];

function sort_of(PhpToken $token): ?string {
    if ($token->is(T_DNUMBER) && preg_match('/^(0[xob].*|[0-9_]+)$/i', $token->text)) {
        return 'Number';
    } elseif ($token->is([T_COMMENT, T_DOC_COMMENT]) && preg_match('~^/\*(?!.*\*/\z)~s', $token->text)) {
        return 'Error';
    } elseif (array_key_exists($token->id, SORTS)) {
        return SORTS[$token->id];
    }
    return preg_match('/^[a-z_]/i', $token->text) && !str_ends_with($token->text, '"') ? 'Keyword' : 'Punctuation';
}

function read(string $source): array {
    [$tokens, $start] = [[], 0];
    foreach (@token_get_all($source) as $raw) {
        $token = is_array($raw) ? new PhpToken($raw[0], $raw[1]) : new PhpToken(ord($raw[-1]), $raw);
        [$sort, $end] = [sort_of($token), $start + strlen($token->text)];
        if ($sort === 'Error') {
            return ['tokens' => $tokens, 'ending' => 'Error'];
        } elseif ($sort !== null) {
            $tokens[] = ['sort' => $sort, 'start' => $start, 'end' => $end];
        }
        $start = $end;
    }
    // It does not say whether a string is left open.
    return ['tokens' => $tokens, 'ending' => 'EndOrError'];
}

while (($size = fgets(STDIN)) !== false) {
    echo json_encode(read((int) $size > 0 ? stream_get_contents(STDIN, (int) $size) : '')), "\n";
}
