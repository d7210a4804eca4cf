"""Draws the first table on standard input, the hashing consumer's, as an SVG bar chart."""
import sys

COLOURS = {"auto": "#1f6feb", "re2c": "#6e7781", "logos": "#9aa4af", "flex": "#c8d1da"}
LEFT, WIDTH, BAR = 150, 520, 13

table = sys.stdin.read().split("###")[1]
heading, _, *rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines() if line.startswith("|")]
files = [dict(zip(heading, row)) for row in rows if not row[0].startswith("**")]
scale = WIDTH / max(float(file[engine]) for file in files for engine in COLOURS)
group = BAR * (len(COLOURS) + 1)
print(f'<svg xmlns="http://www.w3.org/2000/svg" width="780" height="{36 + group * len(files)}" font-family="sans-serif" font-size="11">')
print('<rect width="100%" height="100%" fill="white"/>')
print(f'<text x="{LEFT}" y="18" font-size="13">MB/s with the hashing consumer; longer is faster</text>')
for index, file in enumerate(files):
    top = 32 + group * index
    print(f'<text x="{LEFT - 8}" y="{top + 2 * BAR + 3}" text-anchor="end" font-size="12">{file["MB/s"]}</text>')
    for place, (engine, colour) in enumerate(COLOURS.items()):
        y, length = top + BAR * place, round(float(file[engine]) * scale)
        print(f'<rect x="{LEFT}" y="{y}" width="{length}" height="{BAR - 2}" fill="{colour}"/>')
        print(f'<text x="{LEFT + length + 4}" y="{y + 9}">{"lexgen" if engine == "auto" else engine} {file[engine]}</text>')
print("</svg>")
