"""What must hold for any bytes. Give a finding's path as the argument to replay it."""

import ast
import contextlib
import io
import operator
import sys
import warnings

import atheris

with atheris.instrument_imports(include=["escalier"], enable_loader_override=False):
    import escalier as es
    from escalier.io import parse_system
    from escalier.io.archive import sealed
    from escalier.io.saving import load

RING = es.Ring("x, y, z")
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def evaluate(node):
    """The value of Python's own parse tree. LookupError means that it is not plain arithmetic."""
    match node:
        case ast.Name(name):
            return RING.gens[RING.index(name)]
        case ast.Constant(int(value)):
            return RING(value)
        case ast.UnaryOp(operation, operand):
            return OPERATORS[type(operation)](evaluate(operand))
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
            return evaluate(base) ** exponent
        case ast.BinOp(left, operation, right):
            return OPERATORS[type(operation)](evaluate(left), evaluate(right))
    raise LookupError


def reads_back(data):
    """A system that is accepted prints as text that means the same."""
    system = parse_system(data)
    printed = [str(f) for f in system if len(f) < 1000]
    try:
        assert [str(system.ring(text)) for text in printed] == printed
    except es.ParseError as error:
        raise AssertionError("printed text does not parse") from error


def agrees_with_python(data):
    """Where Python and Escalier both read a text as arithmetic, they read the same."""
    text = data.decode("utf-8", "ignore")
    ours = RING(text)
    with contextlib.suppress(SyntaxError, LookupError, RecursionError, ValueError):
        assert evaluate(ast.parse(text.replace("^", "**").strip(), mode="eval").body) == ours


def loads(data):
    """The fuzzer could never guess a checksum, so it is given the right one."""
    kind, *lines = data.split(b"\n")
    load(io.BytesIO(b"".join(sealed(kind.decode("utf-8", "ignore"), lines))))


def check(data):
    """Any error but one of Escalier's own is a finding."""
    for property_ in (reads_back, agrees_with_python, loads):
        with contextlib.suppress(es.EscalierError), es.settings(timeout=0.2):
            property_(data)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # Python's parser warns of odd literals
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
