import gc

import dictcore
import duckdb
import pytest
from dictcore import Dictionary


@pytest.fixture
def sql(places):
    with duckdb.connect() as connection:
        dictcore.duckdb.register(connection, "places", places)
        yield connection


def test_each_function(sql):
    jobs = ["hits", "count", "contains", "extract", "replace", "mask"]
    calls = ", ".join(f"places_{job}(t)" for job in jobs)
    rows = sql.sql(f"select {calls} from (values ('🚀 NEW YORK'), (null), ('x')) v(t)").fetchall()
    hit = {"start": 2, "end": 10, "id": 0, "term": "New York", "labels": ["city", "state"]}
    assert rows == [
        ([hit], 1, True, ["New York"], "🚀 city", "🚀 ********"),
        (None,) * 6,
        ([], 0, False, [], "x", "x"),
    ]


def test_patterns(sql, places):
    dictcore.duckdb.register(sql, "private", places, find="email")
    row = sql.sql(
        "select private_replace(t), private_hits(t)[2].id from (values ('Zürich a@b.org')) v(t)"
    )
    assert row.fetchall() == [("city email", None)]


def test_a_second_argument_may_differ_by_row(sql):
    rows = sql.sql("""
        select places_replace(t || i, (i % 3)::varchar), places_extract(t, 'text'),
            places_replace(t, null)
        from (select 'zürich ' as t, range as i from range(5000)) order by i
    """).fetchall()
    assert rows == [(f"{i % 3} {i}", ["zürich"], None) for i in range(5000)]


def test_counts_over_a_big_table(sql):
    sql.sql("""
        create table news as
        select ['to 東京', null, 'New York, Zürich'][range % 3 + 1] as t from range(300000)
    """)
    terms = "select unnest(places_extract(t)) as term from news where places_contains(t)"
    totals = dict(sql.sql(f"select term, count(*) from ({terms}) group by 1").fetchall())
    assert totals == dict.fromkeys(["東京", "New York", "Zürich"], 100_000)


def test_a_vector_of_several_megabytes(sql):
    """Its result is made in several parts."""
    rows = sql.sql("""
        select right(places_mask(t), 2), len(places_hits(t))
        from (select repeat(' ', 2000) || range || ' 東京' as t from range(2000))
    """).fetchall()
    assert rows == [("**", 1)] * 2000


def test_registering_again_with_keywords(sql):
    other = Dictionary.from_terms([("Lisbon", None, {"country": "PT"})])
    dictcore.duckdb.register(sql, "places", other, fuzzy=1, template="[{label}]")
    [(text, hit)] = sql.sql("select places_replace('Lsibon'), places_hits('Lsibon')[1]").fetchall()
    assert (text, hit["edits"], hit["attributes"]) == ("[Lisbon]", 1, [{"country": "PT"}])


def test_mistakes(sql, places):
    with pytest.raises(ValueError, match="name is 'my places'"):
        dictcore.duckdb.register(sql, "my places", places)
    with pytest.raises(TypeError, match="found str"):
        dictcore.duckdb.register(sql, "other", "places.ptn")
    with pytest.raises(ValueError, match="template"):
        dictcore.duckdb.register(sql, "other", places, template="{")
    for call, words in [
        ("places_extract('a', 'id')", "places_hits has the ids"),
        ("places_replace('a', 'b', 'c')", "places_replace"),
    ]:
        with pytest.raises(duckdb.Error, match=words):
            sql.sql(f"select {call}").fetchall()


def test_the_functions_outlive_the_connection_that_added_them(sql, places):
    cursor = sql.cursor()
    dictcore.duckdb.register(cursor, "other", places)
    cursor.close()
    del cursor
    gc.collect()
    assert sql.sql("select other_count('東京')").fetchall() == [(1,)]


def test_json_is_searched_and_rewritten_by_its_values(sql, places, tmp_path):
    text = r'{"Zürich": "to\nZ\u00fcrich", "n": 1}'
    query = """select places_count(j), places_extract(j, 'label'), places_replace(j, 'a "b"'),
                      places_mask(j), places_count(j::varchar), places_contains(null::json)
               from (select ?::json j)"""
    changed = [r'{"Zürich": "to\na \"b\"", "n": 1}', r'{"Zürich": "to\n******", "n": 1}']
    duckdb.connect(tmp_path / "news.db").close()
    on_disk = duckdb.connect(tmp_path / "news.db", read_only=True)
    dictcore.duckdb.register(on_disk, "places", places)
    for connection in sql, sql.cursor(), on_disk:
        assert connection.execute(query, [text]).fetchall() == [(1, ["city"], *changed, 1, None)]
        assert connection.execute("select places_count(?)", ["東京"]).fetchall() == [(1,)]
