namespace Pipeline.Tests.Support;

/// <summary>
/// A PostgreSQL server of its own on loopback, reached through unixODBC. It starts when a test first asks for it, and
/// that test is skipped without PostgreSQL or its ODBC driver.
/// </summary>
public sealed class LoopbackDatabase : IDisposable
{
    public const string Password = "herring;Roe-7";

    private const string DebianVersions = "/usr/lib/postgresql";
    private const string Driver = "PostgreSQL Unicode";

    private readonly int port = Listener.FreePort();
    private Workspace home;
    private string programs;
    private bool isRunning;

    public string ConnectionString
    {
        get
        {
            Start();
            return $"Driver={{{Driver}}};Server=127.0.0.1;Port={port};Database=postgres;UID=fish;PWD={{{Password}}}";
        }
    }

    /// <summary>Runs SQL by PostgreSQL's own client, and gives what that prints.</summary>
    public string Sql(string statements)
    {
        Start();
        var command = new Command(home.Folder) { Environment = [$"PGPASSWORD={Password}", "PGCLIENTENCODING=UTF8"] };
        string[] arguments = ["-h", "127.0.0.1", "-p", $"{port}", "-U", "fish", "-XAtq", "-c", statements, "postgres"];
        return Command.Finish(command.StartOther(Path.Combine(programs, "psql"), arguments)).Expect(0).Output.Trim();
    }

    public void Stop()
    {
        if (isRunning)
            AsOwner("pg_ctl", "stop", "--pgdata=data", "--mode=fast");
        isRunning = false;
    }

    public void Dispose()
    {
        Stop();
        home?.Dispose();
    }

    private void Start()
    {
        if (home is null)
            Create();
        if (isRunning)
            return;

        var options = $"-c listen_addresses=127.0.0.1 -c port={port} -c unix_socket_directories= -c fsync=off";
        AsOwner("pg_ctl", "start", "--pgdata=data", "--log=log", $"--options={options}");
        isRunning = true;
    }

    private void Create()
    {
        var drivers = Command.Finish(new Command(".").StartOther(Tools.Find("odbcinst"), "-q", "-d")).Output;
        Assert.SkipUnless(drivers.Contains(Driver), "Needs PostgreSQL's ODBC driver.");
        var versions = Directory.Exists(DebianVersions) ? Directory.GetDirectories(DebianVersions) : [];
        var initdb = versions.Select(version => $"{version}/bin/initdb").FirstOrDefault(File.Exists);
        programs = Path.GetDirectoryName(initdb ?? Tools.Find("initdb"));

        home = new Workspace();
        home.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
            Command.Finish(new Command(home.Folder).StartOther("chown", "-R", "postgres", ".")).Expect(0);
        AsOwner(
            "initdb",
            "--pgdata=data",
            "--username=fish",
            "--pwfile=password",
            "--auth=scram-sha-256",
            "--no-sync",
            "--encoding=UTF8",
            "--locale=C"
        );
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void AsOwner(string program, params string[] arguments)
    {
        string[] words = [Path.Combine(programs, program), .. arguments];
        if (Environment.IsPrivilegedProcess)
            words = [Tools.Find("runuser"), "-u", "postgres", "--", .. words];
        Command.Finish(new Command(home.Folder).StartOther(words[0], words[1..])).Expect(0);
    }
}
