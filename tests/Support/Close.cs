namespace Pipeline.Tests.Support;

internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance, string what = "") =>
        Absolute(expected, actual, tolerance * Math.Abs(expected), what);

    /// <summary>Every expected cell, in the row with the same keys. Missing cells must be missing in both.</summary>
    public static void Tables(
        Pipeline.Sdk.Tables.Table expected,
        Pipeline.Sdk.Tables.Table actual,
        string[] keys,
        double tolerance
    )
    {
        var found = actual.Rows().ToDictionary(Key);
        foreach (var row in expected.Rows())
        {
            foreach (
                var name in expected
                    .Columns.Select(column => column.Name)
                    .Except(keys)
                    .Where(name => (row.Cell(name) ?? found[Key(row)].Cell(name)) is not null)
            )
                Relative(row[name], found[Key(row)][name], tolerance, $"{Key(row)}, {name}");
        }

        string Key(Row row) => string.Join(' ', keys.Select(row.Text));
    }

    /// <summary>NaN is close to nothing.</summary>
    public static void Absolute(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            expected == actual || Math.Abs(actual - expected) <= tolerance,
            $"{what}: expected {expected:R} within {tolerance:G3}, got {actual:R}"
        );
}
