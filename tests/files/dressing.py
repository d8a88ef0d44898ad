"""Dress a random instance as people and their programs write it. No code of the reader is used."""

import csv
import random

import openpyxl

from itpbench import Instance

INTERVALS = ["[{}, {}]", "[{};{}]", "{}-{}", "{}–{}", "{}..{}", "{} to {}", "{} - {}"]
MONEY = ["{}", "{}", "{}", "${}", "Rs. {}", "{} €", "€{}", "{} Kč", "USD {}", "₹{}", "{} €/t"]
GOODS = ["{}", "{}", "{}", "{} t", "{}t", "{} tonnes"]
MARGINS = [("Supply", "Demand")] * 4 + [
    ("Capacity (t)", "Requirement (t)"),
    ("Angebot", "Bedarf"),
    ("Kínálat", "Kereslet"),
]
SOURCES = ["S{}", "Plant {}", "{}", ("Oslo", "Bergen", "Molde", "New York", "Bodø"), "XYZWV"]
DESTINATIONS = ["D{}", "City {}", "{}", ("Turku", "Espoo", "Le Havre", "Oulu", "Pori"), "KLMNO"]
TITLES = ["Freight rates", "Table 3", "Costs of 2 plants, 3 stores", "From plant to market"]


class Dress:
    """A random instance and a random style. `shown` keeps what was last written."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.m, self.n = rng.randint(1, 5), rng.randint(1, 5)
        self.separator = rng.choice([",", ",", ";", "\t", " ", "   ", "xlsx"])
        self.comma = self.separator in ";\t" and rng.random() < 0.5
        self.form, self.money, self.goods = map(rng.choice, (INTERVALS, MONEY, GOODS))
        self.amounts = rng.choice(["exact", "cell", "cell", "±", "%", "ends", "tolerance", "share"])
        self.barred = rng.choice(["M", "x", "-", "inf", "–", "Inf", "∞"])
        self.words = rng.choice(MARGINS)
        self.sources = self._labels(rng.choice(SOURCES), self.m)
        self.destinations = self._labels(rng.choice(DESTINATIONS), self.n)
        self.supply, self.demand = ([self._amount() for _ in range(k)] for k in (self.m, self.n))
        self.largest, shut = rng.choice([4, 90]), rng.choice([0, 0, 0.3])
        self.cost = [[self._cost(shut) for _ in range(self.n)] for _ in range(self.m)]
        ends = [[[c - r, c + r] for c, r in side] for side in (self.supply, self.demand)]
        self.instance = Instance(*ends, self.cost)

    def _labels(self, style, count):
        return [style.format(k + 1) if "{}" in style else style[k] for k in range(count)]

    def _amount(self):
        """Return a middle and a radius, which is a whole percentage of it."""
        middle = self.rng.randint(1, self.rng.choice([3, 40])) * 5
        share = 0 if self.amounts == "exact" else self.rng.choice([10, 20, 50])
        return middle, middle * share / 100

    def _cost(self, shut):
        lo = self.rng.randint(0, self.largest) / self.rng.choice([1, 1, 1, 1, 2])
        return None if self.rng.random() < shut else [lo, lo + 5 * (self.rng.random() < 0.1)]

    def number(self, value):
        return f"{value:g}".replace(".", "," if self.comma else ".")

    def interval(self, lo, hi):
        return self.number(lo) if lo == hi else self.form.format(*map(self.number, (lo, hi)))

    def cost_cell(self, cost):
        return self.barred if cost is None else self.money.format(self.interval(*cost))

    def amount_cells(self, middle, radius):
        share = f"{round(100 * radius / middle)}%"
        if self.amounts == "ends":
            return [self.goods.format(self.number(middle + sign * radius)) for sign in (-1, 1)]
        if self.amounts in ("tolerance", "share"):
            spread = share if self.amounts == "share" else f"±{self.number(radius)}"
            return [self.goods.format(middle), spread]
        if self.amounts == "%":
            return [f"{middle} ± {share}"]
        if self.amounts == "±":
            return [self.goods.format(f"{middle}±{self.number(radius)}")]
        return [self.goods.format(self.interval(middle - radius, middle + radius))]

    def amount_headings(self, word):
        if self.amounts == "ends":
            return [f"{word} min", f"{word} max"]
        return [word, "Tolerance"] if self.amounts in ("tolerance", "share") else [word]

    def tableau(self):
        """Return the rows, and the places of the cells that hold data."""
        rng = self.rng
        sides, bottoms = map(self.amount_headings, self.words)
        body = [
            [*map(self.cost_cell, costs), *self.amount_cells(*amount)]
            for costs, amount in zip(self.cost, self.supply, strict=True)
        ]
        demands = zip(*(self.amount_cells(*amount) for amount in self.demand), strict=True)
        body += [[*row, *[""] * len(sides)] for row in demands]
        if len(sides) == 1 and rng.random() < 0.2:
            body[-1][-1] = self.interval(*(sum(c + s * r for c, r in self.supply) for s in (-1, 1)))
        # A min and a max, or a tolerance, can be told only by their headings.
        labelled, headed = (len(sides) > 1 or rng.random() < 0.85 for _ in range(2))
        left = [[] for _ in body]
        header = [*self.destinations, *sides]
        if labelled:
            left = [[label] for label in (*self.sources, *bottoms)]
            header.insert(0, rng.choice(["", "Plant", "From \\ To"]))
        elif len(sides) == 1 and rng.random() < 0.3:
            header = [str(j) for j in range(self.n + 1)]
        if rng.random() < 0.35:
            start, heading = rng.choice([(0, ""), (1, ""), (1, "No."), (1, "#"), (1, "S. No")])
            for k, cells in enumerate(left):
                cells.insert(0, str(start + k) if not heading or k < self.m or start % 2 else "")
            header.insert(0, heading)
        elif labelled and rng.random() < 0.15 and not self.separator.isspace():
            for k, cells in enumerate(left):
                cells.insert(0, "" if k else "Source")
            header.insert(0, "")
        above = [header] if headed else []
        width = len(left[0])
        if headed and rng.random() < 0.2 and not self.separator.isspace():
            upper = [""] * width + ["Destination"] + [""] * (len(header) - width - 1)
            if rng.random() < 0.5:
                upper[-len(sides) :], header[-len(sides) :] = sides, [""] * len(sides)
            above.insert(0, upper)
        above = [[rng.choice(TITLES)], []] * (rng.random() < 0.2) + above
        places = [
            (len(above) + i, width + j)
            for i, row in enumerate(body)
            for j in range(len(row) if i < self.m else self.n)
        ]
        return above + [a + b for a, b in zip(left, body, strict=True)], places

    def amount_list(self, side):
        labels = (self.sources, self.destinations)[side]
        amounts = zip(labels, (self.supply, self.demand)[side], strict=True)
        rows = [[label, *self.amount_cells(*amount)] for label, amount in amounts]
        self.rng.shuffle(rows)
        return [[("Plant", "Market")[side], *self.amount_headings(self.words[side])], *rows]

    def routes(self, amounts):
        """`amounts` is `inline`, `beside`, `below` or None. Each place's first route is listed."""
        rows = [["From", "To", "Cost"]]
        for word in self.words if amounts == "inline" else ():
            rows[0] += self.amount_headings(word)
        for i, source in enumerate(self.sources):
            for j, destination in enumerate(self.destinations):
                if self.cost[i][j] or not (i and j):
                    rows.append([source, destination, self.cost_cell(self.cost[i][j])])
                    for amount in (self.supply[i], self.demand[j]) if amounts == "inline" else ():
                        rows[-1] += self.amount_cells(*amount)
        for own in map(self.amount_list, (0, 1)) if amounts in ("beside", "below") else ():
            if amounts == "below":
                rows += [[], *own]
                continue
            width = len(rows[0]) + 1
            rows += [[] for _ in range(len(own) - len(rows))]
            for row, more in zip(rows, own, strict=False):
                row += [""] * (width - len(row)) + more
        return rows

    def file(self, folder):
        """Write the instance in any of the forms."""
        form = self.rng.choice(["tableau"] * 4 + ["routes", "sheets"])
        if form == "tableau" or self.separator in (" ", "   "):
            return self.write(folder, self.tableau()[0])
        self.words = self.words if self.words != MARGINS[-1] else MARGINS[0]
        if form == "routes":
            return self.write(folder, self.routes(self.rng.choice(["inline", "beside", "below"])))
        matrix = [["", *self.destinations]]
        matrix += [
            [s, *map(self.cost_cell, row)] for s, row in zip(self.sources, self.cost, strict=True)
        ]
        sheets = {"Costs": self.rng.choice([matrix, matrix, self.routes(None)])}
        for side, title in enumerate(("Supply", "Demand")):
            rows = self.amount_list(side)
            indexed = [["", *rows[0]], *([str(k), *row] for k, row in enumerate(rows[1:]))]
            sheets[title] = self.rng.choice([rows, indexed, list(zip(*rows, strict=True))])
        self.shown = sheets
        return write_workbook(folder, sheets)

    def write(self, folder, rows):
        self.shown = rows
        if self.separator == "xlsx":
            return write_workbook(folder, {"Data": rows})
        with (folder / "dressed.csv").open("w", newline="", encoding="utf-8") as stream:
            if self.separator.startswith(" "):
                stream.writelines(self.separator.join(row) + "\n" for row in rows)
            else:
                csv.writer(stream, delimiter=self.separator).writerows(rows)
        return folder / "dressed.csv"


def write_workbook(folder, sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(folder / "dressed.xlsx")
    return folder / "dressed.xlsx"
