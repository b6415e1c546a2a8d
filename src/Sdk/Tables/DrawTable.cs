using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Tables;

/// <summary>A table of draws from any sampler, sorted into chains of equal length.</summary>
public sealed class DrawTable
{
    private readonly Table table;
    private readonly string port;
    private readonly int[][] rows;

    /// <exception cref="InputException">The chains and draws are not numbered as they must be.</exception>
    public DrawTable(Table table, string port)
    {
        (this.table, this.port) = (table, port);
        var chain = Key("chain");
        var draw = Key("draw");
        var order = Numbers(draw);
        var chains = Enumerable
            .Range(0, table.RowCount)
            .GroupBy(row => chain[row]!)
            .OrderBy(group => group.Key)
            .ToList();
        Chains = [.. chains.Select(group => chain.Text(group.First())!)];
        rows = [.. chains.Select(group => group.OrderBy(row => order[row]).ToArray())];
        Names = [.. table.Columns.Where(column => column != chain && column != draw).Select(column => column.Name)];

        foreach (
            var (first, second) in rows.SelectMany(own => own.Zip(own.Skip(1)))
                .Where(pair => order[pair.First] == order[pair.Second])
        )
            throw new InputException(
                Place.InTable(port, second, draw.Name),
                $"draw {draw.Text(first)} of chain {chain.Text(first)} is given twice. Remove one."
            );
        if (rows.Length == 0)
            throw new InputException(Place.InTable(port), "there are no draws. Give at least one chain.");
        if (rows.Any(own => own.Length != Length))
        {
            throw new InputException(
                Place.InTable(port, null, chain.Name),
                $"the chains differ in length: {Words.List(Chains.Zip(rows, (name, own) => $"{name} has {Words.Count(own.Length)}"))}. Cut them to the shortest, or remove one that ended early."
            );
        }
    }

    /// <summary>As the table names them, in order.</summary>
    public IReadOnlyList<string> Chains { get; }

    /// <summary>The draws in each chain.</summary>
    public int Length => rows[0].Length;

    /// <summary>The other columns.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>One column by chain and draw, with NaN for a missing cell.</summary>
    /// <exception cref="InputException">There is no such column, or it holds text.</exception>
    public double[][] this[string name]
    {
        get
        {
            var values = Numbers(
                table.Find(name)
                    ?? throw new InputException(
                        Place.InTable(port),
                        $"there is no column {Words.Quote(name)}. Give draws from a fit of this model that sampled it."
                    )
            );
            return Array.ConvertAll(rows, own => Array.ConvertAll(own, row => values[row]));
        }
    }

    /// <summary>Up to so many evenly spaced draws, each with the named values in order.</summary>
    /// <exception cref="InputException">A column is missing, or has an empty cell.</exception>
    public double[][] Rows(IReadOnlyList<string> names, int most)
    {
        var columns = names.Select(name => this[name]).ToArray();
        InputException.ThrowIfAny(
            names
                .Where((_, i) => !columns[i].All(chain => Array.TrueForAll(chain, double.IsFinite)))
                .Select(name => new InputProblem(
                    Place.InTable(port, null, name),
                    "some draws are missing or infinite. Remove those rows."
                ))
        );
        var count = Math.Min(most, table.RowCount);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => (int)((long)i * table.RowCount / count))
                .Select(at => Array.ConvertAll(columns, column => column[at / Length][at % Length])),
        ];
    }

    /// <summary>R's posterior package puts a dot before these names.</summary>
    private Column Key(string name)
    {
        var column = table.Find(name)
            ?? table.Find($".{name}")
            ?? throw new InputException(
                Place.InTable(port),
                $"there is no column '{name}'. Draws need 'chain' and 'draw'; the ingest setting 'rename: {{ YOURS: {name} }}' can name one."
            );
        for (var row = 0; row < column.Length; row++)
        {
            if (column[row] is null)
                throw new InputException(
                    Place.InTable(port, row, column.Name),
                    "the cell is empty. Fill it in, or remove the row."
                );
        }

        return column;
    }

    private double[] Numbers(Column column) =>
        column.ToNumbers()
        ??
        [
            .. Enumerable
                .Range(0, column.Length)
                .Select(row =>
                    column.Text(row) switch
                    {
                        null => double.NaN,
                        "Inf" or "inf" or "+inf" => double.PositiveInfinity,
                        "-Inf" or "-inf" => double.NegativeInfinity,
                        var text => double.TryParse(
                            text,
                            NumberStyles.Float,
                            CultureInfo.InvariantCulture,
                            out var number
                        )
                            ? number
                            : throw new InputException(
                                Place.InTable(port, row, column.Name),
                                $"{Words.Quote(text)} is not a number. Correct it, or leave the column out."
                            ),
                    }
                ),
        ];
}
