from docs.update_models import PAGE, updated_page


def test_the_models_page_matches_the_declarations():
    assert PAGE.read_text(encoding="utf-8") == updated_page()
