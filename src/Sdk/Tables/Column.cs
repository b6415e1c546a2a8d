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

    public static Column OfIntegers(string name, IEnumerable<long?> cells) => new(name, ColumnType.Integer, cells.ToArray());

    /// <summary>NaN becomes missing and -0 becomes 0, so that equal tables have equal bits.</summary>
    public static Column OfNumbers(string name, IEnumerable<double?> cells) =>
        new(name, ColumnType.Number, cells.Select(cell => cell is null or double.NaN ? null : cell == 0 ? 0 : cell).ToArray());

    public static Column OfNumbers(string name, IEnumerable<double> cells) => OfNumbers(name, cells.Select(cell => (double?)cell));

    public static Column OfText(string name, IEnumerable<string?> cells) => new(name, ColumnType.Text, cells.ToArray());

    public static Column OfBooleans(string name, IEnumerable<bool?> cells) => new(name, ColumnType.Boolean, cells.ToArray());

    public static Column OfDates(string name, IEnumerable<DateOnly?> cells) => new(name, ColumnType.Date, cells.ToArray());

    /// <summary>All cells without boxing. <typeparamref name="T"/> is the nullable form of the cells' type.</summary>
    public ReadOnlySpan<T> Cells<T>() => (T[])cells;

    /// <summary>A cell as text that reads back to the same value, in every locale.</summary>
    public string? Text(int row) => this[row] switch
    {
        null => null,
        bool flag => flag ? "true" : "false",
        DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        double number when double.IsInfinity(number) => number > 0 ? "Inf" : "-Inf",
        var cell => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };

    public Column Renamed(string name) => new(name, Type, cells);
}
