using System.Globalization;
using System.Runtime.CompilerServices;

namespace Pipeline.Sdk.Tables;

/// <summary>
/// One column of a <see cref="Table"/>: a named list of cells of one type, in which a missing cell is null. Work with
/// columns when their names are known only at run time. Otherwise typed rows are simpler: see
/// <see cref="Table.From{TRow}"/> and <see cref="Stages.ITableSource.Rows{TRow}"/>.
/// </summary>
public sealed class Column
{
    /// <summary>
    /// An array of the nullable form of the cells' type. Numbers are plain doubles with NaN for a missing one, which
    /// halves the memory of a large table of draws.
    /// </summary>
    private readonly Array cells;

    /// <summary>
    /// What a file had in each cell that <see cref="Text"/> would not give back, such as 12.10. Null if there is none.
    /// </summary>
    private readonly string?[]? spellings;

    /// <summary>The numbers in their nullable form, once <see cref="Cells{T}"/> has been asked for them.</summary>
    private double?[]? nullableNumbers;

    private Column(string name, ColumnType type, Array cells, string?[]? spellings = null)
    {
        Name = name;
        Type = type;
        this.cells = cells;
        this.spellings = spellings;
    }

    /// <summary>The column's name, which is unique within its table.</summary>
    public string Name { get; }

    /// <summary>The type of all its cells.</summary>
    public ColumnType Type { get; }

    /// <summary>The number of cells, missing ones included.</summary>
    public int Length => cells.Length;

    /// <summary>Whether any cell was typed otherwise than <see cref="Text"/> gives it.</summary>
    internal bool HasSpellings => spellings is not null;

    /// <summary>The cells of a column of numbers, with NaN for a missing one. They are not copied.</summary>
    internal ReadOnlySpan<double> Numbers => (double[])cells;

    /// <summary>One cell, boxed, or null if it is missing. Rows count from 0.</summary>
    public object? this[int row] => cells is double[] numbers ? OrNull(numbers[row]) : cells.GetValue(row);

    /// <summary>A column of whole numbers.</summary>
    public static Column OfIntegers(string name, IEnumerable<long?> cells) =>
        new(name, ColumnType.Integer, cells.ToArray());

    /// <summary>A column of numbers. NaN becomes missing and -0 becomes 0, so equal tables have equal bits.</summary>
    public static Column OfNumbers(string name, IEnumerable<double?> cells)
    {
        var numbers = cells.Select(cell => Canonical(cell ?? double.NaN));
        return new(name, ColumnType.Number, numbers.ToArray());
    }

    /// <summary>A column of numbers. NaN becomes missing and -0 becomes 0, so equal tables have equal bits.</summary>
    public static Column OfNumbers(string name, IEnumerable<double> cells)
    {
        var values = cells as double[] ?? [.. cells];
        var numbers = new double[values.Length];
        for (var row = 0; row < numbers.Length; row++)
            numbers[row] = Canonical(values[row]);
        return new(name, ColumnType.Number, numbers);
    }

    /// <summary>A column of text.</summary>
    public static Column OfText(string name, IEnumerable<string?> cells) => new(name, ColumnType.Text, cells.ToArray());

    /// <summary>A column of true and false.</summary>
    public static Column OfBooleans(string name, IEnumerable<bool?> cells) =>
        new(name, ColumnType.Boolean, cells.ToArray());

    /// <summary>A column of dates.</summary>
    public static Column OfDates(string name, IEnumerable<DateOnly?> cells) =>
        new(name, ColumnType.Date, cells.ToArray());

    /// <summary>All the cells, with no boxing.</summary>
    /// <typeparam name="T">The nullable form of the cells' type, such as <c>double?</c>.</typeparam>
    public ReadOnlySpan<T> Cells<T>()
    {
        if (cells is not double[] numbers)
            return (T[])cells;

        nullableNumbers ??= Array.ConvertAll(numbers, OrNull);
        return (T[])(Array)nullableNumbers;
    }

    /// <summary>A cell as text that reads back to the same value in every locale, or null if it is missing.</summary>
    public string? Text(int row) =>
        this[row] switch
        {
            null => null,
            true => "true",
            false => "false",
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            var cell => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };

    /// <summary>
    /// A copy of the cells as doubles, with NaN for a missing one, and 1 and 0 for true and false. Null for a column of
    /// text or dates.
    /// </summary>
    public double[]? ToNumbers() =>
        cells switch
        {
            double[] numbers => [.. numbers],
            long?[] integers => Array.ConvertAll(integers, cell => cell ?? double.NaN),
            bool?[] flags => Array.ConvertAll(flags, FlagToNumber),
            _ => null,
        };

    /// <summary>A column with the same cells and another name.</summary>
    public Column Renamed(string name) => new(name, Type, cells, spellings);

    /// <summary>A column of the cells in the given rows, in that order. A row may be given more than once.</summary>
    public Column Take(IReadOnlyList<int> rows)
    {
        var taken = NewCells(rows.Count);
        for (var i = 0; i < rows.Count; i++)
            Array.Copy(cells, rows[i], taken, i, length: 1);

        var column = new Column(Name, Type, taken);
        return spellings is null ? column : column.WithSpellings([.. rows.Select(Spelling)]);
    }

    /// <summary>What was typed in a cell, or null if that is what <see cref="Text"/> gives.</summary>
    internal string? Spelling(int row) => spellings?[row];

    /// <summary>A cell as a name or a key, which is what was typed: streams 12.1 and 12.10 are not the same.</summary>
    internal string? Label(int row) => Spelling(row) ?? Text(row);

    /// <summary>The same cells, with each one's <see cref="Spelling"/> replaced.</summary>
    internal Column WithSpellings(string?[] typed) =>
        new(Name, Type, cells, Array.Exists(typed, text => text is not null) ? typed : null);

    internal Column WithSpellingsOf(Column other) => new(Name, Type, cells, other.spellings);

    internal Column WithoutSpellings() => new(Name, Type, cells);

    /// <summary>The column as one of names. It becomes text only if it would otherwise lose what was typed.</summary>
    internal Column AsLabels() => HasSpellings ? OfText(Name, Enumerable.Range(0, Length).Select(Label)) : this;

    /// <summary>A column of the same name and type, in which every cell is missing.</summary>
    internal Column Blank(int length) => new(Name, Type, NewCells(length));

    /// <summary>Columns one below another. Those of different types become numbers if they can, or else text.</summary>
    internal static Column Stack(IReadOnlyList<Column> parts)
    {
        var stacked = StackCells(parts);
        if (!parts.Any(part => part.HasSpellings))
            return stacked;
        return stacked.WithSpellings([.. parts.SelectMany(part => part.spellings ?? new string?[part.Length])]);
    }

    private static Column StackCells(IReadOnlyList<Column> parts)
    {
        var first = parts[0];
        if (parts.All(part => part.Type == first.Type))
            return StackSameType(parts);
        if (parts.All(part => part.Type is ColumnType.Integer or ColumnType.Number))
            return OfNumbers(first.Name, parts.SelectMany(part => part.ToNumbers()!));
        return OfText(first.Name, parts.SelectMany(part => Enumerable.Range(0, part.Length).Select(part.Text)));
    }

    private static Column StackSameType(IReadOnlyList<Column> parts)
    {
        var first = parts[0];
        var stacked = first.NewCells(parts.Sum(part => part.Length));
        var row = 0;
        foreach (var part in parts)
        {
            Array.Copy(part.cells, 0, stacked, row, part.Length);
            row += part.Length;
        }

        return new(first.Name, first.Type, stacked);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Canonical(double value)
    {
        if (double.IsNaN(value))
            return double.NaN;

        // -0 equals 0, so this drops its sign.
        return value == 0 ? 0 : value;
    }

    private static double? OrNull(double number) => double.IsNaN(number) ? null : number;

    private static double FlagToNumber(bool? flag) =>
        flag switch
        {
            true => 1,
            false => 0,
            null => double.NaN,
        };

    /// <summary>Missing cells of this column's type.</summary>
    private Array NewCells(int length)
    {
        var blank = Array.CreateInstanceFromArrayType(cells.GetType(), length);
        if (blank is double[] numbers)
            Array.Fill(numbers, double.NaN);
        return blank;
    }
}
