using System.Globalization;

namespace Pipeline.Sdk.Tables;

public enum ColumnType
{
    /// <summary>Cells are <see cref="long"/>.</summary>
    Integer,

    /// <summary>Cells are <see cref="double"/>, and never NaN.</summary>
    Number,

    Text,

    Boolean,

    /// <summary>Cells are <see cref="DateOnly"/>.</summary>
    Date,
}

/// <summary>A named list of cells of one type. A missing cell is null.</summary>
public sealed class Column
{
    private readonly Array cells;

    private Column(string name, ColumnType type, Array cells) => (Name, Type, this.cells) = (name, type, cells);

    public string Name { get; }

    public ColumnType Type { get; }

    public int Length => cells.Length;

    public object? this[int row] => cells.GetValue(row);

    public static Column OfIntegers(string name, IEnumerable<long?> cells) =>
        new(name, ColumnType.Integer, cells.ToArray());

    /// <summary>NaN becomes missing and -0 becomes 0, so that equal tables have equal bits.</summary>
    public static Column OfNumbers(string name, IEnumerable<double?> cells) =>
        new(
            name,
            ColumnType.Number,
            cells
                .Select(cell =>
                    cell is null or double.NaN ? null
                    : cell == 0 ? 0
                    : cell
                )
                .ToArray()
        );

    public static Column OfNumbers(string name, IEnumerable<double> cells)
    {
        var values = cells as double[] ?? [.. cells];
        var numbers = new double?[values.Length];
        for (var i = 0; i < numbers.Length; i++)
            numbers[i] =
                double.IsNaN(values[i]) ? null
                : values[i] == 0 ? 0
                : values[i];
        return new(name, ColumnType.Number, numbers);
    }

    public static Column OfText(string name, IEnumerable<string?> cells) => new(name, ColumnType.Text, cells.ToArray());

    public static Column OfBooleans(string name, IEnumerable<bool?> cells) =>
        new(name, ColumnType.Boolean, cells.ToArray());

    public static Column OfDates(string name, IEnumerable<DateOnly?> cells) =>
        new(name, ColumnType.Date, cells.ToArray());

    /// <summary>All cells without boxing. <typeparamref name="T"/> is the nullable form of the cells' type.</summary>
    public ReadOnlySpan<T> Cells<T>() => (T[])cells;

    /// <summary>A cell as text that reads back to the same value, in every locale.</summary>
    public string? Text(int row) =>
        this[row] switch
        {
            null => null,
            bool flag => flag ? "true" : "false",
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            double number when double.IsInfinity(number) => number > 0 ? "Inf" : "-Inf",
            var cell => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };

    /// <summary>The cells of a column of numbers, integers or booleans, with NaN for a missing one. Null for text and dates.</summary>
    public double[]? ToNumbers() =>
        cells switch
        {
            double?[] numbers => Array.ConvertAll(numbers, cell => cell ?? double.NaN),
            long?[] integers => Array.ConvertAll(integers, cell => cell ?? double.NaN),
            bool?[] flags => Array.ConvertAll(flags, cell => cell is { } flag
                    ? flag
                        ? 1
                        : 0
                    : double.NaN),
            _ => null,
        };

    public Column Renamed(string name) => new(name, Type, cells);

    /// <summary>The cells of the given rows, in that order.</summary>
    public Column Take(IReadOnlyList<int> rows)
    {
        var taken = Array.CreateInstanceFromArrayType(cells.GetType(), rows.Count);
        for (var i = 0; i < rows.Count; i++)
            Array.Copy(cells, rows[i], taken, i, 1);
        return new(Name, Type, taken);
    }

    internal Column Blank(int length) => new(Name, Type, Array.CreateInstanceFromArrayType(cells.GetType(), length));

    /// <summary>Parts of different types become numbers if they can, and otherwise text.</summary>
    internal static Column Join(IReadOnlyList<Column> parts)
    {
        if (parts.Any(part => part.Type != parts[0].Type))
        {
            return parts.All(part => part.Type is ColumnType.Integer or ColumnType.Number)
                ? OfNumbers(parts[0].Name, parts.SelectMany(part => part.ToNumbers()!))
                : OfText(parts[0].Name, parts.SelectMany(part => Enumerable.Range(0, part.Length).Select(part.Text)));
        }

        var joined = Array.CreateInstanceFromArrayType(parts[0].cells.GetType(), parts.Sum(part => part.Length));
        var row = 0;
        foreach (var part in parts)
        {
            Array.Copy(part.cells, 0, joined, row, part.Length);
            row += part.Length;
        }

        return new(parts[0].Name, parts[0].Type, joined);
    }
}
