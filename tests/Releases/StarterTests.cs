using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Releases;

/// <summary>A pipeline written for release 1 gives the tables that it gave then.</summary>
public sealed class StarterTests : IDisposable
{
    private static readonly string[] NeedSharedData = ["sedar28", "vermilion"];

    private readonly Workspace space = new();

    public static TheoryData<string> Starters => [.. Release.First.Starters.Keys];

    public void Dispose() => space.Dispose();

    [Theory]
    [MemberData(nameof(Starters))]
    public void A_starter_keeps_every_table_column_and_value(string name)
    {
        var released = Release.First.Starters[name];
        space.CopyIn(Release.First.PathOf("pipelines"), ".");
        if (NeedSharedData.Contains(name))
            space.CopyIn(SharedData.File($"ssra/{name}"), $"data/{name}");

        var run = space.Run($"{name}.yaml", released.Overrides).Succeeded();

        Assert.All(released.Tables, table => AssertKept(table, run.Table(table.Stage, table.Table)));
        Assert.Equal(released.ResultHash, run.Manifest.ResultHash);
    }

    /// <summary>A table may gain columns, but only after those that it had, since scripts may count them.</summary>
    private static void AssertKept(ReleasedTable released, Table current)
    {
        var oldColumns = current.Columns.Take(released.Columns.Length).ToList();

        Assert.Equal(released.Columns, oldColumns.Select(column => column.Name));
        Assert.Equal(released.ContentHash, Hashes.Of(new Table(oldColumns)));
    }
}
