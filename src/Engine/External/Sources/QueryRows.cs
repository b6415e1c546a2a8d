using System.Data.Common;
using System.Globalization;
using Pipeline.Engine.Planning;
using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.External.Sources;

/// <summary>Makes a table of a query's rows. Each column keeps the database's type, so a code stays text.</summary>
/// <param name="ZonedColumns">The names of the columns of times with a zone. Null if there are none.</param>
internal sealed record QueryRows(Table Table, IReadOnlyList<string>? ZonedColumns)
{
    /// <exception cref="SourceException">The rows are too many, or cannot be held in a table.</exception>
    public static QueryRows Read(DbDataReader reader, CancellationToken stop)
    {
        var names = NamesOf(reader);
        var types = Enumerable.Range(0, names.Count).Select(reader.GetDataTypeName).ToList();
        var columns = names.ConvertAll(_ => new List<object?>());
        var bytes = 0L;
        while (reader.Read())
        {
            stop.ThrowIfCancellationRequested();
            for (var i = 0; i < columns.Count; i++)
            {
                var cell = CellOf(reader, i, names[i]);
                columns[i].Add(AsFlagIfMeant(cell, types[i]));
                bytes += cell is string text ? text.Length : sizeof(double);
            }

            if (bytes > Planner.MostInputBytes || (long)columns[0].Count * columns.Count > TableLimits.MostCells)
                throw new SourceException("the query's rows are past the size limit of a file. Ask for fewer.");
        }

        if (columns[0].Count == 0)
            throw new SourceException("the query gave no rows. Check its conditions, and its 'parameters'.");

        var zoned = names.Where((_, i) => HasZone(types[i])).ToList();
        return new QueryRows(new Table(names.Zip(columns, ToColumn)), zoned.Count > 0 ? zoned : null);
    }

    /// <summary>PostgreSQL's driver gives true as the text "1", with which R would pick a row by its number.</summary>
    private static object? AsFlagIfMeant(object? cell, string type) =>
        cell is string text && type is "bool" ? text is "1" or "t" or "true" : cell;

    /// <summary>As PostgreSQL and Oracle name such types.</summary>
    private static bool HasZone(string type) =>
        type == "timestamptz" || type.EndsWith("TIME ZONE", StringComparison.Ordinal);

    private static List<string> NamesOf(DbDataReader reader)
    {
        if (reader.FieldCount == 0)
            throw new SourceException("the query gives no table. Write one that does, such as a SELECT.");

        var names = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToList();
        var unusable = names.Find(name => name.Length == 0 || names.IndexOf(name) != names.LastIndexOf(name));
        if (unusable is null)
            return names;

        var fault = unusable.Length == 0 ? "a column has no name" : $"two columns are named {Words.Quote(unusable)}";
        throw new SourceException($"{fault}. Give each its own name in the query, with AS.");
    }

    /// <summary>A long, a double, a bool, a DateTime, a string or null.</summary>
    private static object? CellOf(DbDataReader reader, int column, string name)
    {
        try
        {
            return Plain(reader.GetValue(column));
        }
        catch (Exception fault) when (fault is ArgumentException or OverflowException or FormatException)
        {
            throw new SourceException(
                $"column {Words.Quote(name)} has a value that a table cannot hold. "
                    + "Leave the column out, or CAST it to a number or to text in the query."
            );
        }
    }

    private static object? Plain(object value) =>
        value switch
        {
            DBNull => null,
            bool or long or double or DateTime => value,
            byte or short or int => Convert.ToInt64(value, CultureInfo.InvariantCulture),

            // By way of their digits, so that 0.1 stays 0.1 and does not become 0.10000000149.
            float or decimal => double.Parse(TextOf(value), CultureInfo.InvariantCulture),
            string text => Trimmed(text),
            Guid or TimeSpan => TextOf(value),
            _ => throw new FormatException(),
        };

    /// <summary>Databases pad a column of fixed width with spaces.</summary>
    private static string? Trimmed(string text)
    {
        if (text.Length > TableLimits.LongestCell)
            throw new OverflowException();
        return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
    }

    private static string TextOf(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    private static Column ToColumn(string name, List<object?> cells) =>
        cells.Find(cell => cell is not null) switch
        {
            long => Column.OfIntegers(name, cells.Cast<long?>()),
            bool => Column.OfBooleans(name, cells.Cast<bool?>()),
            DateTime => ParquetTimes.ToColumn(name, [.. cells.Cast<DateTime?>()]),
            string => Column.OfText(name, cells.Cast<string?>()),
            _ => Column.OfNumbers(name, cells.Cast<double?>()),
        };
}
