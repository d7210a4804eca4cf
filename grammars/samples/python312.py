def show[T](row: dict[str, T], width=8):
    """Nests "quotes" and specs."""
    for größe in row:
        print(f"{row["name"]!r:>{width}} {{größe}} \N{BULLET}", rf'\d{größe=}')
    return f'''{
        ", ".join(f"{key:.2f}" for key in row)  # a comment
    }'''
