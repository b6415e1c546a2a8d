namespace Pipeline.Tests.Host;

public sealed class SlurmTests(LoopbackCluster cluster) : IClassFixture<LoopbackCluster>, IDisposable
{
    private const string Store = "it's a \"store\" $HOME %j";

    private static readonly string[] Run =
    [
        "run",
        "p.yaml",
        "--json",
        "--plugins",
        Command.FixturePlugins,
        "--store",
        Store,
    ];
    private static readonly string[] Remote = [.. Run, "--executor", "slurm"];

    private readonly Workspace space = new();

    private Command Command =>
        new(space.Folder)
        {
            Environment =
            [
                cluster.Variable,
                $"PATH={space.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}",
            ],
        };

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_region_has_the_same_result_through_Slurm_though_a_job_is_killed_and_squeue_fails()
    {
        space.WithPipelines();
        string[] region = ["run", "region", "--json", .. Examples.Flags(Examples.Quick("region"))];
        var expected = Command.Run(region).ResultHash;
        Shim(
            "squeue",
            "[ -e \"$0.failed\" ] || { touch \"$0.failed\"; echo 'Socket timed out' >&2; exit 1; }",
            "\"$@\""
        );

        // Each job waits at a gate, so that one is surely running when it is killed.
        Shim("sbatch", "", "\"$@\"", $"sed \"2i while [ ! -e '{space.PathOf("go")}' ]; do sleep 0.1; done\" |");
        var running = Command.Start([.. region, "--store", Store, "--executor", "slurm", "--max-jobs", "3"]);
        Command.WaitUntil(() => Queue("RUNNING").Length > 0 && Queue("PENDING").Length > 0);
        Assert.InRange(Queue("PENDING,RUNNING").Length, 1, 3);
        var victim = Queue("RUNNING")[0];
        Slurm("scancel", "--signal=KILL", "--full", victim);
        Command.WaitUntil(() => !Queue("RUNNING").Contains(victim));
        space.Write("go", "");
        var ended = Command.Finish(running);

        Assert.Equal(expected, ended.ResultHash);
        Assert.Contains("squeue failed (Socket timed out)", ended.Errors);
        var jobs = ended
            .Json["stages"]
            .AsArray()
            .Select(stage => stage["jobs"].AsArray().Select(job => (string)job).ToList())
            .Where(own => own.Count > 0)
            .ToList();
        Assert.Equal(8, jobs.Count);
        Assert.Equal(victim, Assert.Single(jobs, own => own.Count == 2)[0]);
        Assert.Contains(jobs, own => own[0].EndsWith("_1", StringComparison.Ordinal));
        ManifestSchema.Check(ended.Json);
        Command.Run("verify", "latest", "--store", Store).Expect(0);
    }

    [Fact]
    public void A_script_runs_on_a_node_and_one_that_fails_there_brings_back_its_log()
    {
        var script =
            $"echo job $SLURM_JOB_ID; grep -q ^a, inputs/counts.csv || exit 7; {External.ShellScript.OneEstimate}";
        External.ShellScript.Write(space, script, stageKeys: "for_each: stream,");

        var ended = Command.Run([.. Remote, "--allow-external"]).Expect(1);

        var stages = ended.Json["stages"].AsArray().Skip(1).ToList();
        Assert.Equal(["ran", "failed"], stages.Select(stage => (string)stage["status"]));
        Assert.Matches(@"exit code 7\. Its log ends:\s+job \d+", ended.Errors);
        var folder = space.PathOf($"{Store}/runs/{ended.Json["run_id"]}");
        Assert.All(stages, stage =>
            Assert.Matches(@"^job \d+", File.ReadAllText($"{folder}/{stage["script"]["log"]["path"]}"))
        );
        Command.Run("verify", "latest", "--store", Store).Expect(0);
    }

    [Fact]
    public void Ctrl_C_cancels_the_jobs_which_had_the_resources_asked_for()
    {
        space.Write(
            "p.yaml",
            "resources: { minutes: 7 }\nstages: { slow: { uses: test.noise, with: { milliseconds: 200000 }, resources: { cpus: 2, memory_mb: 300 }, matrix: { rows: [1, 2] } } }"
        );
        var running = Command.Start(Remote);
        Command.WaitUntil(() => Queue("RUNNING").Length == 1);
        Assert.Equal("2 300M 7:00", Slurm("squeue", "--noheader", "--states=RUNNING", "--format=%c %m %l").Trim());

        Command.Finish(Command.StartOther("sh", "-c", $"kill -TERM {running.Id}"));
        var ended = Command.Finish(running).Expect(130);

        Assert.Empty(Queue("PENDING,RUNNING"));
        Assert.NotEmpty(ended.Json["stages"][0]["jobs"].AsArray());
    }

    [Fact]
    public void A_restarted_run_collects_what_the_jobs_of_a_killed_one_finished()
    {
        space.Write(
            "p.yaml",
            "stages: { slow: { uses: test.noise, with: { milliseconds: 3000 } }, sum: { uses: test.add, needs: { values: slow } } }"
        );
        using (var running = Command.Start(Remote))
        {
            Command.WaitUntil(() => Queue("RUNNING").Length == 1);
            running.Kill();
        }

        Command.WaitUntil(() => Queue("PENDING,RUNNING").Length == 0);
        Assert.Equal(["sum"], Command.Run(Remote).Ran);
    }

    [Fact]
    public void A_node_with_other_code_is_refused()
    {
        space.Write("p.yaml", "stages: { sum: { uses: test.add } }");
        space.CopyIn(Command.FixturePlugins, "other");
        File.AppendAllText(space.PathOf("other/Pipeline.FixturePlugin.dll"), " ");
        Shim("sbatch", "", "\"$@\"", $"sed \"s|{Command.FixturePlugins}|{space.PathOf("other")}|\" |");

        Assert.Contains(
            "its code differs from the run's in Pipeline.FixturePlugin",
            Command.Run(Remote).Expect(1).Errors
        );
    }

    [Fact]
    public void A_time_out_a_refused_submission_and_bad_input_each_get_their_own_message()
    {
        space.Write("values.csv", "value\n1\n-1\n");
        space.Write(
            "p.yaml",
            """
            stages:
              values: { uses: ingest, with: { file: values.csv } }
              sum: { uses: test.add, needs: { values: values } }
              slow: { uses: test.noise, with: { milliseconds: 8000 } }
              lost: { uses: test.noise, resources: { partition: nowhere } }
            """
        );

        Assert.Contains(
            "values.csv, row 3, column 'value': -1 is out of range",
            Command.Run([.. Remote, "--until", "sum"]).Expect(2).Errors
        );
        Assert.Contains("invalid partition", Command.Run([.. Remote, "--until", "lost"]).Expect(1).Errors);

        // Slurm's shortest limit is a minute, so squeue is made to say that it has passed.
        Shim("squeue", "", "\"$@\" | sed s/RUNNING/TIMEOUT/");
        Assert.Contains(
            "ran out of time. Raise 'minutes'",
            Command.Run([.. Remote, "--until", "slow"]).Expect(1).Errors
        );
        Slurm("scancel", "--partition=all");
        Command.WaitUntil(() => Queue("PENDING,RUNNING").Length == 0);
    }

    [Fact]
    public void Under_NFS_locks_a_run_succeeds_though_its_job_waits_past_the_age_for_cleaning_up()
    {
        var onNfs = Command with { Environment = [.. Command.Environment, OtherLocks.Variable(OtherLocks.Nfs)] };
        var store = new Pipeline.Engine.Storage.Store(space.PathOf(Store));
        space.Write("p.yaml", "stages: { a: { uses: test.noise }, sum: { uses: test.add, needs: { values: a } } }");
        Shim("sbatch", "", "\"$@\" $([ -e \"$0.released\" ] || echo --hold)");
        var running = onNfs.Start(Remote);
        Command.WaitUntil(() => Queue("PENDING").Length == 1);
        var runId = store.RunsWithLockFiles().Single();

        OtherLocks.Age(store);
        onNfs.Run([.. Run, "--until", "a", "--seed", "2"]).Expect(0);
        Assert.Equal([runId], store.RunsWithLockFiles());
        space.Write("bin/sbatch.released", "");
        Slurm("scontrol", "release", Queue("PENDING")[0]);

        Assert.Equal(["a", "sum"], Command.Finish(running).Ran);
        Command.Run("verify", runId, "--store", Store).Expect(0);
    }

    [Fact]
    public void Jobs_that_can_never_start_fail_with_the_reason_and_leave_the_queue()
    {
        space.Write("p.yaml", ManyInstances("partition: brief, minutes: 6"));

        var errors = Command.Run(Remote).Expect(1).Errors;

        Assert.Contains("gives the reason PartitionTimeLimit. Its time limit is longer than is allowed.", errors);
        Assert.Empty(Queue("PENDING,RUNNING"));
    }

    [Fact]
    public void The_reason_for_waiting_is_shown_however_many_instances_there_are()
    {
        space.Write("p.yaml", ManyInstances("minutes: 1"));
        Shim("sbatch", "", "\"$@\" --begin=now+1hour");
        var running = Command.Start(Remote);

        // On a slow machine, the first lines may come before all the jobs have been sent.
        const string expected = "0 of 25 instances have ended; jobs: 25 pending (BeginTime)";
        var lines = Enumerable.Range(0, 10).Select(_ => running.StandardError.ReadLine() ?? "");
        var isShown = lines.Any(line => line.EndsWith(expected, StringComparison.Ordinal));
        Command.Finish(Command.StartOther("sh", "-c", $"kill -TERM {running.Id}"));
        running.WaitForExit();

        Assert.True(isShown, $"No line ended with '{expected}'.");
    }

    [Fact]
    public void Passing_refusals_cost_no_attempts_and_an_array_is_split_to_fit_the_queue()
    {
        space.Write("p.yaml", "stages: { a: { uses: test.noise, matrix: { rows: [1, 2] } } }");
        const string refusals = """
            case "$*" in --version) exit ;; esac
            echo >>"$0.calls"
            [ "$(wc -l <"$0.calls")" -gt 2 ] || { echo 'Socket timed out on send/recv operation' >&2; exit 1; }
            case "$*" in *--array=0-1*) echo QOSMaxSubmitJobPerUserLimit >&2; exit 1 ;; esac
            """;
        Shim("sbatch", refusals, "\"$@\"");

        var ended = Command.Run(Remote);

        Assert.Equal(2, ended.Ran.Length);
        Assert.Contains("a: sbatch refused for now (QOSMaxSubmitJobPerUserLimit)", ended.Errors);
        Assert.Single(ended.Errors.Split('\n'), line => line.Contains("Socket timed out"));
    }

    [Fact]
    public void A_job_that_spans_groups_is_told_of_those_that_failed()
    {
        space.Write("values.csv", "site,value\nnorth,1\nsouth,-1\n");
        space.Write(
            "p.yaml",
            """
            stages:
              values: { uses: ingest, with: { file: values.csv } }
              sum: { uses: test.add, needs: { values: values }, for_each: site }
              roll: { uses: test.roll_call, needs: { stages: sum } }
            """
        );

        var remote = Command.Run(Remote).Expect(2).Json["stages"].AsArray()[^1];
        var local = Command.Run(Run).Expect(2).Json["stages"].AsArray()[^1];

        Assert.Equal("ran", (string)remote["status"]);
        Assert.Single(remote["jobs"].AsArray());
        Assert.Equal("cached", (string)local["status"]);
        Assert.Contains("-1 is out of range", Command.Run("show", "latest", "roll.roll", "--store", Store).Output);
    }

    private static string ManyInstances(string resources)
    {
        var rows = string.Join(", ", Enumerable.Range(1, 25));
        return $$"""
            resources: { {{resources}} }
            stages: { a: { uses: test.noise, matrix: { rows: [{{rows}}] } } }
            """;
    }

    private void Shim(string program, string first, string arguments, string pipe = "")
    {
        var path = space.Write($"bin/{program}", $"#!/bin/sh\n{first}\n{pipe} {Tools.Find(program)} {arguments}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private string Slurm(string program, params string[] arguments) =>
        Command.Finish(Command.StartOther(Tools.Find(program), arguments)).Expect(0).Output;

    private string[] Queue(string states)
    {
        Thread.Sleep(100);
        return Slurm("squeue", "--noheader", "--array", $"--states={states}", "--format=%i")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
