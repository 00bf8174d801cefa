"""optlang's tests of an interface. The tests that it leaves to each interface to write are in ../test_optlang.py."""

import json

import pytest
from borrowed_suites import excluding

import formalsimplex as fs

cases = pytest.importorskip("optlang.tests.abstract_test_cases")
cobra = pytest.importorskip("cobra")


@pytest.fixture(scope="module", autouse=True)
def core_model(tmp_path_factory):
    """optlang's package lacks this file. It is E. coli's core model, which COBRApy ships, under older names."""
    core = cobra.io.load_model("textbook")
    model = fs.optlang_interface.Model()
    first = [core.reactions.PGK, core.reactions.Biomass_Ecoli_core]
    flux = {}
    for reaction in dict.fromkeys([*first, *core.reactions]):
        name = "R_" + reaction.id.replace("Ecoli_core", "Ecoli_core_w_GAM")
        flux[reaction] = fs.optlang_interface.Variable(name, lb=reaction.lower_bound, ub=reaction.upper_bound)
    model.add(list(flux.values()))
    for metabolite in core.metabolites:
        balance = sum(reaction.metabolites[metabolite] * flux[reaction] for reaction in metabolite.reactions)
        model.add(fs.optlang_interface.Constraint(balance, lb=0, ub=0, name="M_" + metabolite.id.replace("__", "_")))
    model.objective = fs.optlang_interface.Objective(flux[first[1]])
    path = tmp_path_factory.mktemp("optlang") / "model.json"
    path.write_text(json.dumps(model.to_json()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cases, "TESTMODELPATH", str(path))
        yield


def concrete(suite):
    """An abstract test has no body, so it is dropped rather than passed."""
    for name in suite.__abstractmethods__:
        setattr(suite, name, None)
    suite.__abstractmethods__, suite.interface, suite.__test__ = frozenset(), fs.optlang_interface, True
    return suite


@concrete
class TestVariable(cases.AbstractVariableTestCase):
    pass


@concrete
class TestConstraint(cases.AbstractConstraintTestCase):
    pass


@concrete
class TestObjective(cases.AbstractObjectiveTestCase):
    def setUp(self):
        with open(cases.TESTMODELPATH) as file:
            self.model = self.interface.Model.from_json(json.load(file))


@concrete
@excluding(
    {
        "it solves with integer variables": [
            *("test_optimize_milp", "test_binary_variables", "test_implicitly_convert_milp_to_lp"),
            *("test_integer_variable_dual", "test_integer_constraint_dual", "test_integer_batch_duals"),
        ]
    }
)
class TestModel(cases.AbstractModelTestCase):
    pass


@concrete
class TestConfiguration(cases.AbstractConfigurationTestCase):
    pass
