using Pipeline.Sdk.Tables;

namespace Pipeline.Sdk.Findings;

/// <summary>How far a stage's numbers can be relied on, from the best to the worst. The engine works it out.</summary>
internal enum Standing
{
    /// <summary>No warning bears on the stage, or on anything that it was made from.</summary>
    Sound,

    /// <summary>A warning does.</summary>
    Doubtful,

    /// <summary>Its numbers must not be used, and are never stated as an answer.</summary>
    Failed,
}

/// <summary>The column that carries a standing along with a table's numbers.</summary>
internal static class StandingColumn
{
    public const string Name = "standing";

    /// <summary>
    /// The table with the standing as its last column. A table that has the column already keeps it, because it was
    /// gathered from several stages and gives each row's own.
    /// </summary>
    /// <param name="standing">Null leaves the cells empty.</param>
    public static Table AddTo(Table table, Standing? standing)
    {
        if (table.Find(Name) is not null)
            return table;

        var word = standing?.ToString().ToLowerInvariant();
        var column = Column.OfText(Name, Enumerable.Repeat(word, table.RowCount));
        return new Table([.. table.Columns, column]);
    }
}
