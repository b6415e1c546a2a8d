using CsCheck;
using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Engine;

public sealed class RunLockTests : IDisposable
{
    private readonly Workspace space = new();

    public RunLockTests() => Directory.CreateDirectory(Store.WorkFolder);

    private enum Owner
    {
        Running,
        Killed,
        Release1Running,
        Release1Killed,
        WithoutLocks,
    }

    private Store Store => space.Store;

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_new_run_removes_the_work_of_just_those_that_are_known_to_be_dead() =>
        Gen.Enum<Owner>().Array[1, 6].Holds(RemovesOnlyTheDead, cases: 30);

    [Fact]
    public void Release_1_sees_the_lock_of_a_live_run()
    {
        using var writer = new StoreWriter(Store, DateTimeOffset.UtcNow);

        Assert.Throws<IOException>(() => LockAsRelease1(Store.RunLockPath(writer.RunId)));
    }

    [Fact]
    public void Two_that_ask_at_once_do_not_take_each_other_for_the_run()
    {
        RunLock.Take(Store, "killed").Dispose();
        using var otherAsker = FileLock.TryShare(Store.RunLockPath("killed"));

        Assert.Equal(Liveness.Gone, RunLock.Check(Store, "killed"));
    }

    [Fact]
    public void A_run_goes_on_though_release_1_has_removed_its_work_folder()
    {
        using var writer = new StoreWriter(Store, DateTimeOffset.UtcNow);
        Directory.Delete(Store.ScratchFolder(writer.RunId));

        writer.Place(space.PathOf("placed"), [1]);

        Assert.Equal([1], File.ReadAllBytes(space.PathOf("placed")));
    }

    [Fact]
    public void Gc_finishes_what_a_killed_gc_began()
    {
        space.RunText("stages: { a: { uses: test.add } }");
        var leftover = space.Write(Path.Combine(Store.WorkFolder, "run.removed", "a", "values.parquet"), "12345");
        var keepAll = new Retention(null, null);

        var preview = Sweep.Of(Store, keepAll, deletes: false);
        Assert.Equal((1, 5L), (preview.Files, preview.Bytes));
        Assert.True(File.Exists(leftover));

        Sweep.Of(Store, keepAll, deletes: true);
        Assert.Empty(Directory.GetDirectories(Store.WorkFolder));
    }

    /// <summary>The lines have the form that proc(5) gives, and the options are those of nfs(5) and Lustre.</summary>
    [Theory]
    [InlineData("nfs4 files:/home rw,vers=4.2,hard,local_lock=none,addr=192.0.2.1", false)]
    [InlineData("nfs files:/home rw,vers=3,nolock,local_lock=all", true)]
    [InlineData("nfs files:/home rw,vers=3,local_lock=flock", true)]
    [InlineData("nfs files:/home rw,vers=3,local_lock=posix", false)]
    [InlineData("lustre 192.0.2.1@tcp:/work rw,flock,lazystatfs", false)]
    [InlineData("lustre 192.0.2.1@tcp:/work rw,localflock,lazystatfs", true)]
    [InlineData("lustre 192.0.2.1@tcp:/work rw,noflock", true)]
    [InlineData("gpfs scratch rw", true)]
    [InlineData("beegfs beegfs_nodev rw,cfgFile=/etc/beegfs/beegfs-client.conf", true)]
    [InlineData("tmpfs gpfs rw", false)]
    [InlineData("ext4 /dev/sda1 rw", false)]
    public void A_mount_whose_locks_stay_on_one_machine_is_recognised(string mount, bool isLocal)
    {
        string[] table = ["360 1 0:4 / /other rw - nfs files:/other rw,nolock", $"36 1 0:5 / /nolock rw - {mount}"];

        Assert.Equal(isLocal, Mounts.KeepLocksLocal(["pos:\t0", "mnt_id:\t36"], table));
    }

    private static FileStream LockAsRelease1(string path) =>
        new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);

    private void RemovesOnlyTheDead(Owner[] owners)
    {
        var runs = owners.Select((owner, index) => (Id: $"run{index}", Owner: owner)).ToList();
        var heldLocks = runs.Select(run => Begin(run.Id, run.Owner)).OfType<IDisposable>().ToList();

        new StoreWriter(Store, DateTimeOffset.UtcNow).Dispose();
        var left = Directory.GetDirectories(Store.WorkFolder).Select(Path.GetFileName).Order().ToList();
        heldLocks.ForEach(held => held.Dispose());
        Directory.Delete(Store.WorkFolder, recursive: true);

        var mayLive = runs.Where(run => run.Owner is not (Owner.Killed or Owner.Release1Killed));
        Assert.Equal(mayLive.Select(run => run.Id), left);
    }

    /// <summary>Leaves what such an owner would after an hour, and returns the lock if it still holds one.</summary>
    private FileStream Begin(string runId, Owner owner)
    {
        var path = Store.RunLockPath(runId);
        Directory.CreateDirectory(Store.ScratchFolder(runId));
        if (owner is Owner.Running or Owner.Killed)
            RunLock.Take(Store, runId).Dispose();
        else
            File.WriteAllText(path, owner is Owner.WithoutLocks ? "N" : "");

        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(-1));
        return owner switch
        {
            Owner.Running => FileLock.Take(path),
            Owner.Release1Running => LockAsRelease1(path),
            _ => null,
        };
    }
}
