"""A short seeded run of each fuzzer, from the inputs of the conformance set."""

from ..case import Case
from ..conformance import formulas, inputs, oeis_names, oeis_search, oeis_terms, spellings
from ..needs import requires
from ..tools import BUILD, ROOT, run


@requires("instrumented")
class Fuzzers(Case):
    def fuzz(self, name, seeds):
        corpus = self.scratch()
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_bytes(seed)
        run([BUILD / "fuzz" / f"fuzz_{name}", "-seed=1", "-runs=30000", "-max_len=300",
             f"-dict={ROOT / 'tests/fuzz/tokens.dict'}", corpus], cwd=self.scratch())

    def test_integers(self):
        texts = sum(inputs.SPELLINGS.values(), inputs.MALFORMED + inputs.FRACTIONS + inputs.ROUNDED)
        texts += sum(spellings.INTEGERS.values(), [text for text, _, _ in spellings.FAULTS])
        texts += sum(spellings.MISLEADING.values(), [])
        texts += sum([*formulas.MALFORMED.values(), *formulas.UNDEFINED.values()], [])
        for name in "integer", "expression":
            self.fuzz(name, map(str.encode, texts))

    def test_representations(self):
        texts = sum(spellings.MISLEADING_REPS.values(), spellings.REPS)
        for name in "rep", "digit_list":
            self.fuzz(name, map(str.encode, texts + list(dict(spellings.BAD_REPS))))

    def test_bfiles(self):
        self.fuzz("bfile", map(inputs.BFILE.encode, ["utf-8", "utf-8-sig", "utf-16"]))

    def test_oeis_terms(self):
        texts = [*oeis_terms.SHAPES, *(text for text, _ in oeis_terms.FAULTS),
                 oeis_terms.STRIPPED.encode("utf-16")]
        self.fuzz("oeis_terms", [t.encode() if isinstance(t, str) else t for t in texts])

    def test_oeis_names(self):
        texts = [*oeis_names.SHAPES, *(text for text, _ in oeis_names.FAULTS),
                 oeis_names.NAMES.encode("utf-16")]
        self.fuzz("oeis_names", [t.encode() if isinstance(t, str) else t for t in texts])

    def test_lists_of_terms(self):
        texts = [*oeis_search.LISTS, *(text for text, _, _ in oeis_search.BAD_LISTS),
                 oeis_terms.STRIPPED]
        self.fuzz("term_list", map(str.encode, texts))
