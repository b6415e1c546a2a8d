using System.Security.Cryptography;
using System.Text;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Releases;

/// <summary>A pipeline written for release 1 gives the tables that it gave then.</summary>
public sealed class StarterTests : IDisposable
{
    private static readonly string[] NeedSharedData = ["sedar28", "vermilion"];

    /// <summary>The columns that docs/upgrading.md lists as corrected, by kind of stage and table.</summary>
    private static readonly Dictionary<string, string[]> Corrected = new()
    {
        ["ssra.advice estimates"] = ["mcse"],
        ["gather groups"] = ["status", "findings", "reason"],
    };

    /// <summary>The kinds of stage that docs/upgrading.md lists as having more tables or columns.</summary>
    private static readonly string[] Extended = ["hyper-mle", "coho.fitted"];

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
        if (!released.Tables.Any(table => Corrected.ContainsKey(KindOf(table)) || Extended.Contains(table.Uses)))
            Assert.Equal(released.ResultHash, run.Manifest.ResultHash);
    }

    /// <summary>A table may gain columns, but only after those that it had, since scripts may count them.</summary>
    private static void AssertKept(ReleasedTable released, Table current)
    {
        var oldColumns = current.Columns.Take(released.Columns.Length).ToList();

        Assert.Equal(released.Columns, oldColumns.Select(column => column.Name));
        if (!Corrected.TryGetValue(KindOf(released), out var correctedColumns))
        {
            Assert.Equal(released.ContentHash, Hashes.Of(new Table(oldColumns)));
            return;
        }

        foreach (var (i, column) in oldColumns.Index())
        {
            if (!correctedColumns.Contains(column.Name))
                Assert.StartsWith(released.ColumnHashes[i], HashOfCells(column));
        }
    }

    private static string KindOf(ReleasedTable table) => $"{table.Uses} {table.Table}";

    private static string HashOfCells(Column column)
    {
        var cells = Enumerable.Range(0, column.Length).Select(column.Text);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', cells))));
    }
}
