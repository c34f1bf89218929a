"""Each internal of PyCSP3 that `host` relies on, so that an upgrade fails here and says what moved."""

from pkgutil import resolve_name

import pytest

INTERNALS = {
    "": "_solver bound core n_solutions solution status TypeSolver TypeStatus",
    ".functions": "satisfy.__code__ _optimize _Intension started_modeling manage_global_indirection flatten",
    ".compiler": "Compilation.compile Compilation.done Compilation.load Compilation.set_path_file_name "
    "Compilation.string_model Compilation.string_data Compilation.stopwatch Compilation.pathname",
    ".dashboard": "options.output options.lzma options.display options.uncurse options.force_element_index",
    ".classes.entities": "VarEntities.items CtrEntities.items ObjEntities.items AnnEntities.items ECtr ECtrs EMetaCtr "
    "EVar clear",
    ".classes.nodes": "Node.build Node._create_sons Node.all_nodes Node.possible_values",
    ".classes.main.variables": "Variable.name2obj Variable.arrays VariableInteger",
    ".classes.main.constraints": "_Auxiliary.replace_node _Auxiliary.replace_int _Auxiliary.replace_element_index "
    "_Auxiliary.replace_partial_constraint _Auxiliary.replace_scalar_product PartialConstraint ScalarProduct "
    "_Auxiliary.replace_constraint_with_condition ConstraintDummyConstant",
    ".classes.main.objectives": "ObjectiveExpression",
    ".solvers.solver": "SolverProcess.solve Instantiation process_options",
    ".tools.curser": "OpOverrider.enable OpOverrider.disable OpOverrider.activated cursing queue_in unique_type_in "
    "curse OpOverrider._OpOverrider__eq__lv OpOverrider._OpOverrider__getitem__li",
    ".libs.forbiddenfruit": "override_dict tp_as_dict PyTypeObject PyTypeObject_as_types_dict",
    ".tools.utilities": "Error.errorOccurrence",
}


@pytest.mark.parametrize("module", INTERNALS)
def test_pycsp3_still_has(module):
    missing = []
    for name in INTERNALS[module].split():
        try:
            resolve_name(f"pycsp3{module}:{name}")
        except AttributeError:
            missing.append(name)
    assert not missing
