"""Imports PyCSP3, which reads `sys.argv` as it loads."""

import sys

_VALUES = "data dataparser parser dataexport dataformat format variant to_csp checker solver output suffix"
_FLAGS = """dataexport export data_sober solve display verbose lzma sober ev safe recognize_slides keep_hybrid
    hybrid keep_smart_transitions keep_sum unchange_scalar restrict_tables_wrt_domains dont_run_compactor
    dont_compact_values group_sum_coeffs use_meta dont_use_aux_cache dont_adjust_indexing debug mini uncurse
    dont_build_similar_constraints exist_by_element safe_tables force_element_index dont_display_warnings
    accept_and_or_extensional_use nocompile"""


def _meant_for_pycsp3(argument: str) -> bool:
    name, equals, _ = argument[1:].lower().partition("=")
    return bool(argument) and (argument[0] != "-" or name in (_VALUES if equals else _FLAGS).split())


def _import_quietly() -> None:
    """PyCSP3 warns of each option that it does not know, so it is shown only its own."""
    given = sys.argv
    sys.argv = [*(given[:1] or [""]), *filter(_meant_for_pycsp3, given[1:])]
    try:
        from pycsp3 import Compilation
    finally:
        sys.argv = given
    if Compilation.stopwatch is None:  # -nocompile leaves its options and operators unset
        Compilation.load(console=True)


_import_quietly()
