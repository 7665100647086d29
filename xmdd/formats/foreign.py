"""Files that hold no plain Boolean function, or none that is read: what each is, and the way on."""

WEIGHTED = (
    "this is weighted MaxSAT (WCNF), an optimisation problem and no Boolean function; to mark "
    "what meets its hard clauses, write those alone, without weights, under a line "
    "'p cnf VARIABLES CLAUSES' in a .cnf file"
)
QUANTIFIED = (
    "this is a quantified formula (QDIMACS); for the function of its clauses, remove the a and e "
    "lines. If there are only e lines, also list the other variables in a line 'c p show 1 2 0', "
    "and pass --project, or project=True"
)
_FEATURES = "this is a feature model; export it as DIMACS, with FeatureIDE or flamapy"
_WORKBOOK = "this is a workbook; save the sheet that holds the table as CSV"

BY_SUFFIX = {
    ".wcnf": WEIGHTED,
    ".qdimacs": QUANTIFIED,
    ".uvl": _FEATURES.replace("model", "model in UVL"),
    ".sxfm": _FEATURES,
    **dict.fromkeys((".xlsx", ".xlsm", ".xls", ".ods", ".numbers"), _WORKBOOK),
    **dict.fromkeys((".zip", ".tar", ".tgz", ".7z"), "this is an archive; unpack it first"),
    **dict.fromkeys(
        (".vhd", ".vhdl"), "this is VHDL; turn it into Verilog, with ghdl synth --out=verilog"
    ),
    **dict.fromkeys(
        (".smt", ".smt2"), "this is SMT-LIB; have a solver bit-blast it, and write it as DIMACS"
    ),
    ".opb": "these are pseudo-Boolean constraints; write them in Python, for xmdd.from_program",
    ".npy": "this is a NumPy array; pass numpy.load(path) to xmdd.from_truth_table",
    **dict.fromkeys(
        (".p", ".pkl", ".pickle"),
        "this is a pickle, which can run any code; if you trust it, load it with dd and dump it "
        "as .json",
    ),
}

BY_SIGNATURE = {
    r"p\s+wcnf\s|h(\s+-?[0-9]+)+$": WEIGHTED,
    r"(namespace\s+\S+|features)$": BY_SUFFIX[".uvl"],
    r"<(featureModel|extendedFeatureModel|feature_model)\b": _FEATURES,
}
"""Patterns that match the start of a line of such a file."""
