using System.Globalization;
using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Tables;

/// <summary>
/// A table of posterior draws, checked and sorted into chains of equal length. Use it in a stage that takes draws on a
/// port. They may come from any sampler, as long as the table has the columns <c>chain</c> and <c>draw</c>.
/// </summary>
public sealed class DrawTable
{
    private readonly Table table;
    private readonly string port;

    /// <summary>The table's row indices, by chain and then in the order of the draws.</summary>
    private readonly int[][] rowsByChain;

    private MixingMeter? meter;

    /// <summary>Checks a table of draws, whose rows may be in any order.</summary>
    /// <param name="port">The port that the table came from, to which errors point.</param>
    /// <exception cref="InputException">The chains and draws are not numbered as they must be.</exception>
    public DrawTable(Table table, string port)
    {
        this.table = table;
        this.port = port;

        var chainColumn = KeyColumn("chain");
        var drawColumn = KeyColumn("draw");
        var drawNumbers = Numbers(drawColumn);
        var allRows = Enumerable.Range(0, table.RowCount);
        var chains = allRows.GroupBy(row => chainColumn[row]!).OrderBy(chain => chain.Key).ToList();
        Chains = [.. chains.Select(chain => chainColumn.Text(chain.First())!)];
        rowsByChain = [.. chains.Select(chain => chain.OrderBy(row => drawNumbers[row]).ToArray())];

        var quantities = table.Columns.Where(column => column != chainColumn && column != drawColumn);
        Names = [.. quantities.Select(column => column.Name)];

        CheckNoDrawRepeats(chainColumn, drawColumn, drawNumbers);
        CheckChainLengths(chainColumn);
    }

    /// <summary>The chains as the table names them, in sorted order.</summary>
    public IReadOnlyList<string> Chains { get; }

    /// <summary>The number of draws in each chain, not in the whole table.</summary>
    public int Length => rowsByChain[0].Length;

    /// <summary>The names of the quantities drawn: every column but <c>chain</c> and <c>draw</c>.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>One quantity's values by chain and then by draw, with NaN for a missing cell.</summary>
    /// <exception cref="InputException">There is no such column, or it holds text.</exception>
    public double[][] this[string name]
    {
        get
        {
            var values = Numbers(QuantityColumn(name));
            return Array.ConvertAll(rowsByChain, rows => Array.ConvertAll(rows, row => values[row]));
        }
    }

    /// <summary>Draws spaced evenly over all the chains. Each holds the named quantities, in that order.</summary>
    /// <param name="most">How many draws to take. If the table has fewer, all are taken.</param>
    /// <exception cref="InputException">A column is missing, or has an empty or infinite cell.</exception>
    public double[][] Rows(IReadOnlyList<string> names, int most)
    {
        var quantities = names.Select(name => this[name]).ToArray();
        CheckFinite(names, quantities);

        var draws = new double[Math.Min(most, table.RowCount)][];
        for (var i = 0; i < draws.Length; i++)
        {
            var position = (int)((long)i * table.RowCount / draws.Length);
            var (chain, draw) = Math.DivRem(position, Length);
            draws[i] = Array.ConvertAll(quantities, byChain => byChain[chain][draw]);
        }

        return draws;
    }

    /// <summary>Summarises a quantity that was computed from each draw, with its Monte Carlo error.</summary>
    /// <param name="values">One for each draw, in the order that <see cref="Rows"/> gives when it takes all.</param>
    public PosteriorSummary Summarise(double[] values)
    {
        meter ??= new MixingMeter(Chains.Count, Length);
        return meter.Measure([.. values.Chunk(Length)]).Posterior;
    }

    /// <summary>An infinity as R, Python or Stan writes it. Null for any other text.</summary>
    internal static double? InfinityIn(string? text) =>
        text switch
        {
            "Inf" or "inf" or "+inf" => double.PositiveInfinity,
            "-Inf" or "-inf" => double.NegativeInfinity,
            _ => null,
        };

    private Column KeyColumn(string name)
    {
        // R's posterior package puts a dot before these names.
        var column = table.Find(name) ?? table.Find($".{name}");
        if (column is null)
        {
            throw new InputException(
                Place.InTable(port),
                $"there is no column '{name}'. Draws need 'chain' and 'draw'; "
                    + $"the ingest setting 'rename: {{ YOURS: {name} }}' can name one."
            );
        }

        for (var row = 0; row < column.Length; row++)
        {
            if (column[row] is null)
                throw new InputException(Place.InTable(port, row, column.Name), CellReader.EmptyCellMessage);
        }

        return column;
    }

    private Column QuantityColumn(string name)
    {
        var column = table.Find(name);
        if (column is not null)
            return column;

        throw new InputException(
            Place.InTable(port),
            $"there is no column {Words.Quote(name)}. Give draws from a fit of this model that sampled it."
        );
    }

    private void CheckNoDrawRepeats(Column chainColumn, Column drawColumn, double[] drawNumbers)
    {
        foreach (var rows in rowsByChain)
        {
            for (var i = 1; i < rows.Length; i++)
            {
                var previous = rows[i - 1];
                if (drawNumbers[rows[i]] != drawNumbers[previous])
                    continue;

                var draw = drawColumn.Text(previous);
                var chain = chainColumn.Text(previous);
                throw new InputException(
                    Place.InTable(port, rows[i], drawColumn.Name),
                    $"draw {draw} of chain {chain} is given twice. Remove one. If they are from different chains' "
                        + "files, number each file's chain with the ingest setting 'add', as in 'add: { chain: 2 }'."
                );
            }
        }
    }

    private void CheckChainLengths(Column chainColumn)
    {
        if (rowsByChain.Length == 0)
            throw new InputException(Place.InTable(port), "there are no draws. Give at least one chain.");
        if (rowsByChain.All(rows => rows.Length == Length))
            return;

        var lengths = Chains.Zip(rowsByChain, (chain, rows) => $"{chain} has {Words.Count(rows.Length)}");
        throw new InputException(
            Place.InTable(port, null, chainColumn.Name),
            $"the chains differ in length: {Words.List(lengths)}. "
                + "Cut them to the shortest, or remove one that ended early."
        );
    }

    private void CheckFinite(IReadOnlyList<string> names, double[][][] quantities)
    {
        var problems = new List<InputProblem>();
        foreach (var (name, byChain) in names.Zip(quantities))
        {
            if (byChain.All(chain => Array.TrueForAll(chain, double.IsFinite)))
                continue;

            var place = Place.InTable(port, null, name);
            problems.Add(new InputProblem(place, "some draws are missing or infinite. Remove those rows."));
        }

        InputException.ThrowIfAny(problems);
    }

    private double[] Numbers(Column column) =>
        column.ToNumbers() ?? [.. Enumerable.Range(0, column.Length).Select(row => ParseCell(column, row))];

    /// <summary>A column of draws is read as text when another program has written an infinity in it.</summary>
    private double ParseCell(Column column, int row)
    {
        var text = column.Text(row);
        if (text is null)
            return double.NaN;
        if (InfinityIn(text) is { } infinity)
            return infinity;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return number;

        throw new InputException(
            Place.InTable(port, row, column.Name),
            $"{Words.Quote(text)} is not a number. Correct it, or leave the column out."
        );
    }
}
