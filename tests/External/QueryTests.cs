using Pipeline.Engine;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.External;

public sealed class QueryTests(LoopbackDatabase database) : IClassFixture<LoopbackDatabase>, IDisposable
{
    private readonly Workspace space = new();
    private readonly OwnVariable connection = new(null);

    public void Dispose()
    {
        space.Dispose();
        connection.Dispose();
    }

    [Fact]
    public void Each_type_keeps_its_value()
    {
        Query(
            """
            SELECT * FROM (VALUES
              (9007199254740993::bigint, 0.1::real, 1 / 3::float8, 1234567.000001::numeric, '051234',
               'Þórsá 鮭'::char(12), date '2019-07-14', timestamp '2019-07-14 13:30:00', true),
              (NULL, NULL, NULL, NULL, '12.10', '', NULL, NULL, NULL)
            ) AS t (id, single, third, exact, "Tag Code", stream, date, seen, wild)
            """
        );

        var run = space.RunAllowed().Succeeded();

        var table = run.Table("rows", "data");
        object[] expected =
        [
            9007199254740993,
            0.1,
            1 / 3.0,
            1234567.000001,
            "051234",
            "Þórsá 鮭",
            new DateOnly(2019, 7, 14),
            "2019-07-14T13:30:00",
        ];
        Assert.Equal(expected, table.Columns.SkipLast(1).Select(column => column[0]));
        Assert.Equal(["12.10"], table.Columns.Select(column => column[1]).OfType<object>());
        Assert.Equal(ColumnType.Text, table.Find("tag_code").Type);
        Assert.Equal(true, table.Find("wild")[0]);
        Assert.Empty(run["rows"].Findings);
        Assert.Equal("postgres on 127.0.0.1", run.Manifest.Inputs[0].Fetched.Server);
        ManifestSchema.Check(run);
        Consenting.AssertNowhereIn(space.Folder, "herring");
    }

    [Fact]
    public void A_time_with_a_zone_is_doubted_until_the_query_names_the_local_one()
    {
        const string evening = "timestamptz '2012-07-02 18:30-08'";
        Query($"SELECT {evening} AS date, false AS wild");
        var doubted = space.RunAllowed().Succeeded();
        Assert.Contains("'date' have a time zone", doubted.Findings("rows", "zoned-times").Single());
        Assert.Equal(false, doubted.Table("rows", "data").Find("wild")[0]);
        ManifestSchema.Check(doubted);

        Query($"SELECT {evening} AT TIME ZONE 'America/Anchorage' AS date");
        var run = space.RunAllowed().Succeeded();

        Assert.Equal(["2012-07-02"], run.Table("rows", "data").Texts("date"));
        Assert.Empty(run["rows"].Findings);
    }

    [Fact]
    public void Values_reach_the_query_as_parameters_and_never_as_SQL()
    {
        database.Sql(
            "CREATE TABLE counts (stream text, year int, day date, fish float8); INSERT INTO counts VALUES "
                + "('O''Brien; --?', 2001, '2001-07-01', 5), ('Humpy', 2002, '2002-07-01', 7), "
                + "('051234', 2003, '2003-07-01', 9)"
        );
        const string sql =
            "SELECT fish, ';?' AS mark FROM counts -- why?\nWHERE stream = ? AND year >= ? AND day > ? AND fish > ?;";

        Query(sql, "[\"O'Brien; --?\", 2001, 2001-01-31, 4.5]");
        Assert.Equal([5], Fish());
        Query(sql, "[051234, 2001, 2001-01-31, 4.5]");
        Assert.Equal([9], Fish());
        Query(sql, "[\"x' OR ''='\", 0, 2001-01-31, 0]");
        Assert.Contains("gave no rows", space.FetchFailure());
    }

    [Fact]
    public void Whatever_a_query_changes_is_rolled_back()
    {
        database.Sql("CREATE TABLE kept (fish int); INSERT INTO kept VALUES (5), (7)");

        Query("DELETE FROM kept RETURNING fish");
        Assert.Equal([5, 7], Fish());
        Query("UPDATE kept SET fish = 0");
        Assert.Contains("gives no table", space.FetchFailure());

        Assert.Equal("12", database.Sql("SELECT sum(fish) FROM kept"));
    }

    [Fact]
    public void The_stored_rows_serve_until_a_refresh_but_not_for_another_database()
    {
        database.Sql("CREATE TABLE weir (fish int); INSERT INTO weir VALUES (5)");
        Query("SELECT fish FROM weir ORDER BY fish");
        Assert.Equal([5], Fish());
        Assert.Empty(space.RunAllowed(refresh: true).Ran);

        database.Sql("INSERT INTO weir VALUES (7)");
        Assert.Equal([5], Fish());
        connection.Set(database.ConnectionString.Replace("herring", "changed"));
        Assert.Equal([5], Fish());
        connection.Set(database.ConnectionString);
        Assert.Equal(2, space.RunAllowed(refresh: true).Table("rows", "data").RowCount);

        connection.Set(database.ConnectionString.Replace("Database=postgres", "Database=template1"));
        Assert.Contains("\"weir\" does not exist", Assert.ThrowsAny<PipelineException>(Fish).Message);
    }

    [Theory]
    [InlineData("SELEC 1", "syntax error")]
    [InlineData("SELECT 1 AS a, 2 AS a", "two columns are named 'a'")]
    [InlineData("SELECT 'ab'::bytea AS photo", "column 'photo' has a value that a table cannot hold")]
    [InlineData("SELECT 1e40::numeric AS huge", "column 'huge' has a value that a table cannot hold")]
    [InlineData("SELECT 1 / (5 - n) AS fish FROM generate_series(1, 9) n", "division by zero")]
    [InlineData("SELECT 'herring;Roe-7'::int", "integer: \"HIDDEN\"")]
    public void A_query_that_fails_is_an_error_that_names_the_stage(string sql, string expected)
    {
        Query(sql);

        var message = space.FetchFailure();

        Assert.Contains("stage 'rows'", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void A_slow_query_is_stopped_on_the_server_too()
    {
        Query("SELECT pg_sleep(60)::text AS slept", timeout: 1.5);

        Assert.Contains("had not answered after 1.5 s", space.FetchFailure());

        const string sleeping = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
        Assert.True(SpinWait.SpinUntil(() => database.Sql(sleeping) == "0", TimeSpan.FromSeconds(20)));
    }

    [Theory]
    [InlineData("Roe-7", "wrong-Roe", "password authentication failed")]
    [InlineData("PostgreSQL Unicode", "No Such Driver", "could not be opened")]
    [InlineData("Roe-7}", "Roe-7", "holds no ODBC connection string")]
    public void A_connection_that_fails_never_shows_its_password(string right, string wrong, string expected)
    {
        Query("SELECT 1");
        connection.Set(database.ConnectionString.Replace(right, wrong));

        var message = Assert.ThrowsAny<PipelineException>(() => space.RunAllowed()).Message;

        Assert.Contains(expected, message);
        Assert.Contains(connection.Name, message);
        Assert.DoesNotMatch("herring|Roe", message);
    }

    private double[] Fish() => space.RunAllowed().Succeeded().Table("rows", "data").Numbers("fish");

    private void Query(string sql, string parameters = "[]", double timeout = 60)
    {
        connection.Set(database.ConnectionString);
        space.Write(
            "p.yaml",
            $"""
            stages:
              rows:
                uses: ingest
                with:
                  connection_from: {connection}
                  parameters: {parameters}
                  timeout: {timeout}
                  query: |
                    {sql.ReplaceLineEndings("\n        ")}
            """
        );
    }
}
