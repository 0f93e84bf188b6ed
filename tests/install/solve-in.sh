# Sourced in an empty folder. `solve_in ENVIRONMENT` solves a case with the package installed there.
cp "$(dirname "${BASH_SOURCE[0]}")/../../examples/island.json" case.json

solve_in() {
  "$1/bin/ucsolve" solve case.json --gap 0.01 --quiet -o result.json
  "$1/bin/python" -c "
import ucsolve
result = ucsolve.solve('case.json', gap=0.01)
assert result.power.shape[1] > 0 and ucsolve.check('case.json', 'result.json')"
}
