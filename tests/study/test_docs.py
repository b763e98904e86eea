"""The examples in the manual."""

from support import doc_examples

from gomcli.config.studies.finance import Finance, read_finance


def test_the_manual_states_the_default_assumptions(tmp_path):
    (tmp_path / "finance.yaml").write_text(doc_examples("finance.md", "yaml")[0])
    stated = read_finance(tmp_path / "finance.yaml")
    assert stated == Finance() and stated.model_fields_set == Finance.model_fields.keys()
