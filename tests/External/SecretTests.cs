using System.Text;
using CsCheck;
using Pipeline.Engine.External.Secrets;
using static Pipeline.Tests.Support.LoopbackServer;

namespace Pipeline.Tests.External;

public sealed class SecretTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("url: https://me:p@ss@host/a.csv?year=2020", "url: https://HIDDEN1@host/a.csv?year=2020")]
    [InlineData(
        "{ url: http://h/a?Api_Key=k1&x=2, retries: 1 }",
        "{ url: http://h/a?Api_Key=HIDDEN1&x=2, retries: 1 }"
    )]
    [InlineData("['http://h?sig=a%2F',http://h?sig=b]", "['http://h?sig=HIDDEN1',http://h?sig=HIDDEN2]")]
    [InlineData("http://h/a?code=Zx81kq0PPa71mmQ20ssLw&code=HUM", "http://h/a?code=HIDDEN1&code=HUM")]
    [InlineData("http://h/a?Zx81kq0PPa71mmQ20ssLw", "http://h/a?HIDDEN1")]
    [InlineData("url: 'http://h/a?token={3F-25},b;c&x=1'", "url: 'http://h/a?token=HIDDEN1&x=1'")]
    [InlineData("{url: http://h/a?x=1;pw=ab,retries: 1}", "{url: http://h/a?x=1;pw=HIDDEN1,retries: 1}")]
    [InlineData("https://evil.example?@data.gov/a.csv", "https://evil.example?@data.gov/a.csv")]
    [InlineData("http://h/@agency/a.csv?species=coho", "http://h/@agency/a.csv?species=coho")]
    public void Passwords_and_keys_are_hidden_and_the_rest_of_a_URL_is_kept(string written, string hidden) =>
        Assert.Equal(hidden, new UrlSecrets().HideIn(written));

    [Fact]
    public void Hiding_can_be_undone_and_repeated()
    {
        var secret = Gen.String[Gen.Char["abcXYZ019-_.~%+=!*"], 1, 30].Select(text => $"z{text}q");
        Gen.Select(secret, secret)
            .Holds(pair =>
            {
                var url = $"https://me:{pair.Item1}@host/a.csv?year=2020&token={pair.Item2}";
                var secrets = new UrlSecrets();

                var hidden = secrets.HideIn(url);

                Assert.Equal("https://HIDDEN1@host/a.csv?year=2020&token=HIDDEN2", hidden);
                Assert.Equal(url, secrets.Reveal(hidden));
                Assert.Equal(hidden, new UrlSecrets().HideIn(hidden));
            });
    }

    [Theory]
    [InlineData("DSN=fish;UID=me;PWD=roe", "login 'me' with 'roe' failed", "login 'me' with 'HIDDEN' failed")]
    [InlineData("DSN=fish; Password = {a;b}}c};UID=me", "bad a;b}c", "bad HIDDEN")]
    [InlineData("https://me:roe@host/a", "roe", "HIDDEN")]
    public void A_password_is_taken_out_of_another_programs_words(string value, string said, string shown) =>
        Assert.Equal(shown, new SecretText([value]).HideIn(said));

    [Fact]
    public void A_secret_within_a_URL_reaches_the_server_and_nothing_that_is_stored_or_printed()
    {
        using var server = new LoopbackServer { Answer = call => Reply(200, $"year,count\n2001,{call.Path.Length}\n") };
        var url = server.Url.Replace("://", "://me:hunter%202@") + "/a.csv?stream=Humpy&key=";
        space.Write(
            "p.yaml",
            $$"""
            stages:
              # Copied from {{url}}opensesame
              counts: { uses: ingest, matrix: { url: ["{{url}}opensesame", "{{url}}abracadabra"] } }
              more: { uses: ingest, with: { file: none.csv } }
            """
        );
        var command = new Command(space.Folder);
        string[] store = ["--store", "kept/store"];

        Exited[] outputs =
        [
            command.Run(["run", "p.yaml", "--set", $"more.url={url}shibboleth", .. store]).Expect(2),
            command
                .Run(["run", "p.yaml", "--set", $"more.url={url}shibboleth", "--allow-external", .. store])
                .Expect(0),
            command.Run(["export", "latest", "--out", "kept/run.zip", .. store]).Expect(0),
            command.Run(["reproduce", "latest", "--allow-external", "--strict", .. store]).Expect(0),
        ];

        string[] keys = ["opensesame", "abracadabra", "shibboleth"];
        Assert.Equal(keys.Select(key => $"/a.csv?stream=Humpy&key={key}"), server.Calls.Select(call => call.Path));
        var login = Convert.ToBase64String(Encoding.ASCII.GetBytes("me:hunter 2"));
        Assert.All(server.Calls, call => Assert.Equal($"Basic {login}", call["Authorization"]));
        space.Write("kept/printed.txt", string.Concat(outputs.Select(output => output.Output + output.Errors)));
        Consenting.AssertNowhereIn(space.PathOf("kept"), [.. keys, "hunter", login]);
    }

    [Fact]
    public void A_secret_stays_out_of_the_store_when_a_file_takes_the_place_of_its_URL()
    {
        var yaml =
            "stages: { a: { uses: ingest, matrix: { url: ['http://me:hunter2@127.0.0.1/a', 'http://127.0.0.1/b'] } } }";

        var run = space.RunText(yaml, $"a.file={space.Write("a.csv", "year,count\n2001,5\n")}").Succeeded();

        Assert.Equal(["a"], run.Ran);
        Consenting.AssertNowhereIn(space.Store.Root, "hunter2");
    }

    [Fact]
    public void No_other_setting_is_handed_a_placeholder()
    {
        space.Write("fit.R", "");

        var message = space.Refusal(
            """
            stages:
              a: { uses: ingest, with: { url: "http://127.0.0.1/a", source: "http://127.0.0.1/?key=hunter2" } }
              b: { uses: script, with: { run: fit.R, outputs: a, values: { api: "http://127.0.0.1/?key=hunter2" } } }
            """
        );

        Assert.Matches(@"^\S.*p\.yaml:3:\d+: this has a URL with what looks like a secret[^\n]*$", message);
    }

    [Fact]
    public void A_file_that_repeats_the_key_of_its_URL_is_not_stored()
    {
        using var server = new LoopbackServer
        {
            Answer = call => Reply(200, $"# From {call.Path}\nyear,count\n2001,5\n"),
        };
        space.Write(
            "p.yaml",
            $"stages: {{ a: {{ uses: ingest, with: {{ url: '{server.Url}/a?api_key=opensesame' }} }} }}"
        );

        Assert.Contains("a secret of the URL, so it is not stored", space.FetchFailure());
    }

    [Fact]
    public void A_pipeline_that_fetches_nothing_is_stored_as_it_was_written()
    {
        space.Write("a.csv", "year,count\n2001,5\n");
        const string yaml = "stages: { a: { uses: ingest, with: { file: a.csv, source: 'https://h/a?key=coho' } } }";

        var run = space.RunText(yaml).Succeeded();

        Assert.Equal(yaml, File.ReadAllText(space.Store.ObjectPath(run.Manifest.Pipeline.Sha256)));
    }
}
