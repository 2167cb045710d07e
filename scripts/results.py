"""Measures cores with `lcntt synth`, and rewrites the tables of docs/results.md.

A table stands between `<!-- results: NAME -->` and `<!-- end results -->`. Synthesis is cached, so
a run that was interrupted goes on where it stopped.
"""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

PAGE = Path(__file__).resolve().parent.parent / "docs" / "results.md"


@dataclass(frozen=True)
class Figures:
    lut: int
    ff: int
    dsp: int
    bram18: int
    interval_cycles: int
    fmax_mhz: float | None = None

    @property
    def area(self) -> float:
        return self.lut + self.ff / 2 + 100 * self.dsp + 150 * self.bram18

    @property
    def cost(self) -> float:
        return self.area * self.interval_cycles

    def cells(self) -> list[str]:
        counts = (self.lut, self.ff, self.dsp, self.bram18, int(self.area + 0.5))
        return [f"{count:,}" for count in (*counts, self.interval_cycles)]


@dataclass(frozen=True)
class Peer:
    name: str
    ring: str
    flags: str
    butterflies: int
    figures: Figures


# The page says where these figures come from, and how far they can be compared with ours.
PEERS = [
    Peer("kyber-polmul-hw", "ML-KEM", "--preset ml-kem", 1, Figures(1059, 491, 1, 4, 3363, 109)),
    Peer(
        "OpenNTT",
        "n=1024, q=0x80002801",
        "--n 1024 --q 0x80002801",
        4,
        Figures(7654, 8257, 56, 10, 4191, 67),
    ),
    Peer("CFNTT", "n=1024, q=12289", "--n 1024 --q 12289", 1, Figures(477, 308, 3, 3, 16384)),
]
METHODS = ["lc", "alt-lc", "nwc", "zero-pad"]
MODULI = ["12289", "0x80002801"]
# Small enough that all 24 cores synthesise in minutes.
SIZES = {"stream": 32, "iterative": 256, "unrolled": 4}
COLUMNS = ["LUT", "FF", "DSP", "RAMB18", "area", "cycles"]

Synth = Callable[[str], Figures]


def synthesiser(binary: Path) -> Synth:
    def synth(flags: str) -> Figures:
        print(f"lcntt synth {flags}", file=sys.stderr, flush=True)
        command = [str(binary), "synth", *flags.split(), "--json"]
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if done.returncode != 0:
            sys.exit(done.returncode)
        report = json.loads(done.stdout)
        return Figures(**{key: report[key] for key in Figures.__dataclass_fields__})

    return synth


def peer_rows(synth: Synth) -> Iterator[list[str]]:
    def row(ring: str, core: str, figures: Figures, peer: Peer, mhz: float | None) -> list[str]:
        cost, share = f"{figures.cost / 1e6:.2f} M", f"{figures.cost / peer.figures.cost:.2f}"
        return [ring, core, *figures.cells(), cost, share, f"{mhz:.0f}" if mhz else ""]

    yield ["ring", "core", *COLUMNS, "cost", "share of the peer's", "ECP5 MHz"]
    for peer in PEERS:
        yield row(peer.ring, peer.name, peer.figures, peer, peer.figures.fmax_mhz)
        count = peer.butterflies
        for core in (f"--arch iterative --butterflies {count} --lanes {count}", "--arch stream"):
            area = synth(f"{peer.flags} {core} --target xc7")
            speed = synth(f"{peer.flags} {core} --target ecp5")
            yield row("", f"`{core}`", area, peer, speed.fmax_mhz)


def method_rows(synth: Synth) -> Iterator[list[str]]:
    yield ["core", "method", *COLUMNS, "cost, as a share of `lc`'s"]
    for arch, n in SIZES.items():
        for q in MODULI:
            flags = f"--arch {arch} --n {n} --q {q}"
            cores = {method: synth(f"{flags} --method {method} --target xc7") for method in METHODS}
            for method, core in cores.items():
                share = f"{core.cost / cores['lc'].cost:.2f}"
                yield [f"`{flags}`" if method == "lc" else "", method, *core.cells(), share]


TABLES = {"peers": peer_rows, "methods": method_rows}


def markdown(rows: list[list[str]]) -> str:
    header, *body = rows
    rule = ["---"] * 2 + ["--:"] * (len(header) - 2)
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *body))


def split_at_table(name: str) -> tuple[str, str]:
    """The page's text before the table, and after it."""
    start, end = f"<!-- results: {name} -->", "<!-- end results -->"
    page = PAGE.read_text(encoding="utf-8") if PAGE.exists() else ""
    found = re.fullmatch(f"(.*{start}\n).*?({end}.*)", page, re.DOTALL)
    if not found:
        sys.exit(f"{PAGE} needs a line {start}, and {end} after it")
    return found[1], found[2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)}; all by default")
    arguments = parser.parse_args()
    names = arguments.tables or list(TABLES)
    for name in names:
        if name not in TABLES:
            parser.error(f"there is no table {name}")
        split_at_table(name)
    for name in names:
        table = markdown(list(TABLES[name](synthesiser(arguments.binary))))
        # Read only now, since the prose may have been edited while the tools ran.
        before, after = split_at_table(name)
        PAGE.write_text(before + table + after, encoding="utf-8")
        print(table)


if __name__ == "__main__":
    main()
