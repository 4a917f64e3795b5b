"""Print cvc5's answer to each SMT-LIB script of a JSON list on standard input."""

import json
import sys

import cvc5

for script in json.load(sys.stdin):
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    unlabelled = script.replace("(set-info :status unsat)", "")
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, unlabelled, "script")
    while not (step := parser.nextCommand()).isNull():
        print(step.invoke(solver, parser.getSymbolManager()), end="")
