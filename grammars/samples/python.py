def mean(values, *, start=0x_ff):
    """Adds "values" up."""
    total = (start +
        1_000.5j)  # continued

    for größe in values:
        total += größe
    return f'{total!r}'
