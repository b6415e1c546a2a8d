using System.Diagnostics;

namespace Pipeline.Tests.Support;

/// <summary>A real Slurm cluster of one node with two cores, on loopback and without accounting. It starts when first asked for.</summary>
public sealed class LoopbackCluster : IDisposable
{
    private readonly List<Process> daemons = [];
    private string folder;

    /// <summary>The variable that points Slurm's commands at it. The test is skipped if it cannot be had.</summary>
    public string Variable
    {
        get
        {
            folder ??= Start();
            return $"SLURM_CONF={folder}/slurm.conf";
        }
    }

    public void Dispose()
    {
        foreach (var daemon in daemons)
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        if (folder is not null)
            Directory.Delete(folder, recursive: true);
    }

    private string Start()
    {
        var (munged, controller, node) = (Tools.Find("munged"), Tools.Find("slurmctld"), Tools.Find("slurmd"));
        var host = Environment.MachineName;
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Slurm's daemons need root.");

        // The daemons ask the C library. For this machine's own name, .NET would add every interface's address.
        var addresses = Command
            .Finish(new Command(".").StartOther(Tools.Find("getent"), "ahostsv4", host))
            .Expect(0)
            .Output.Trim()
            .Split('\n');
        Assert.SkipUnless(
            addresses.All(line => line.StartsWith("127.", StringComparison.Ordinal)),
            "The daemons listen on the machine's name, which must be loopback."
        );

        var root = Directory.CreateTempSubdirectory("slurm").FullName;
        var settings = new Dictionary<string, object>
        {
            ["ClusterName"] = "tests",
            ["SlurmctldHost"] = $"{host}(127.0.0.1)",
            ["SlurmctldPort"] = Listener.FreePort(),
            ["SlurmdPort"] = Listener.FreePort(),
            ["CommunicationParameters"] = "NoInAddrAny,NoCtldInAddrAny",
            ["AuthInfo"] = $"socket={root}/auth",
            ["StateSaveLocation"] = root,
            ["SlurmdSpoolDir"] = $"{root}/node",
            ["SlurmctldPidFile"] = $"{root}/controller.pid",
            ["SlurmdPidFile"] = $"{root}/node.pid",
            ["ProctrackType"] = "proctrack/linuxproc",
            ["SelectType"] = "select/cons_tres",
            ["SelectTypeParameters"] = "CR_CPU",
            ["SchedulerParameters"] = "batch_sched_delay=0,sched_min_interval=0,sched_interval=1",
            ["SlurmdParameters"] = "config_overrides",
            ["NodeName"] = $"only NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000",
            ["PartitionName"] = "all Nodes=only Default=YES",
        };
        File.WriteAllLines($"{root}/slurm.conf", settings.Select(pair => $"{pair.Key}={pair.Value}"));
        File.AppendAllLines($"{root}/slurm.conf", ["PartitionName=brief Nodes=only MaxTime=5"]);
        File.WriteAllBytes($"{root}/secret", System.Security.Cryptography.RandomNumberGenerator.GetBytes(128));

        var command = new Command(root) { Environment = [$"SLURM_CONF={root}/slurm.conf"] };
        Launch(
            munged,
            "--foreground",
            "--force",
            $"--key-file={root}/secret",
            $"--socket={root}/auth",
            $"--pid-file={root}/auth.pid",
            $"--seed-file={root}/auth.seed"
        );
        Command.WaitUntil(() => Path.Exists($"{root}/auth"));
        Launch(controller, "-D");
        Launch(node, "-D", "-N", "only");
        Command.WaitUntil(() =>
            Command.Finish(command.StartOther("sinfo", "--noheader", "--format=%T")).Output.Trim() == "idle"
        );
        return root;

        void Launch(string program, params string[] arguments)
        {
            daemons.Add(command.StartOther(program, arguments));
            daemons[^1].BeginOutputReadLine();
            daemons[^1].BeginErrorReadLine();
        }
    }
}
