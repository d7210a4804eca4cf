<?php
namespace App\Mail;

/** Greets. */
#[Pure]
function greet(array $user, ?int $count = 0x1F): string {
    $size = (int) $user?->list / 1.5e3; // a keyword after an arrow is a name
    return <<<END
        Dear $user[name] or {$user['title']->of("${kind}s")},
        ENDING costs \$5.
        END . <<<'RAW'
        $raw
        RAW;
}
?>
<p><?= greet($me) ?></p>
