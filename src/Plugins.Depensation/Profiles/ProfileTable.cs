using Pipeline.Plugins.Depensation.Curves;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Depensation.Profiles;

/// <summary>One stock's profile as the hierarchy needs it.</summary>
internal sealed record StockProfile(string Name, string Taxon, bool IsNew, double[] Likelihood);

/// <summary>The table <c>profiles</c>. It has a hundred rows for each stock, so it is written and read by column.</summary>
internal sealed record ProfileTable(string CurveName, Cells Cells, StockProfile[] Stocks)
{
    private const string Port = "profiles";

    public static Table Write(Cells cells, Profile[] profiles) =>
        new([
            Column.OfText("stock", profiles.SelectMany(profile => Enumerable.Repeat(profile.Stock.Name, cells.Count))),
            Column.OfText("taxon", profiles.SelectMany(profile => Enumerable.Repeat(profile.Stock.Taxon, cells.Count))),
            Column.OfBooleans(
                "new",
                profiles.SelectMany(profile => Enumerable.Repeat((bool?)profile.Stock.IsNew, cells.Count))
            ),
            Column.OfNumbers("q", profiles.SelectMany(_ => cells.Midpoints)),
            Column.OfNumbers("likelihood", profiles.SelectMany(profile => profile.Likelihood)),
            Column.OfNumbers("z", profiles.SelectMany(profile => Array.ConvertAll(profile.Shapes, shape => shape.Z))),
            Column.OfNumbers("d", profiles.SelectMany(profile => Array.ConvertAll(profile.Shapes, shape => shape.D))),
        ]);

    public static ProfileTable Read(Table table)
    {
        var (stock, taxon, isNew) = (Find("stock"), Find("taxon"), Find("new").ToNumbers());
        var (q, likelihood) = (Find("q").ToNumbers(), Find("likelihood").ToNumbers());
        var count = Enumerable.Range(0, table.RowCount).TakeWhile(row => stock.Text(row) == stock.Text(0)).Count();
        if (
            q is null
            || likelihood is null
            || isNew is null
            || count < 2
            || table.RowCount % count != 0
            || q.Where((value, row) => value != q[row % count]).Any()
        )
            throw Refusal();

        var cells = new Cells(count, q[0] + q[count - 1]);
        return new ProfileTable(
            Math.Abs(cells.Highest - new Ricker().HighestQ) < 1e-6 ? "ricker" : "beverton_holt",
            cells,
            [
                .. Enumerable
                    .Range(0, table.RowCount / count)
                    .Select(i => i * count)
                    .Select(row =>
                        likelihood[row..(row + count)] is var own && own.Min() >= 0 && own.Max() > 0
                            ? new StockProfile(stock.Text(row) ?? "", taxon.Text(row) ?? "", isNew[row] == 1, own)
                            : throw Refusal()
                    ),
            ]
        );

        Column Find(string name) => table.Find(name) ?? throw Refusal();

        static InputException Refusal() =>
            new(Place.InTable(Port), "this is not a whole table of profiles. Give that of 'depensation.profiles'.");
    }
}
