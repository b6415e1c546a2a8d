using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Depensation.Inputs;

/// <summary>One stock's profile as the hierarchy needs it.</summary>
internal sealed record StockProfile(string Name, string Taxon, bool IsNew, double[] Likelihood);

/// <summary>
/// The table <c>profiles</c>, which passes from <c>depensation.profiles</c> to <c>depensation.taxa</c>. It has a row
/// for each stock and cell, and so many rows that it is written and read by column.
/// </summary>
internal sealed record ProfileTable(Cells Cells, StockProfile[] Stocks)
{
    public const string Port = "profiles";

    /// <summary>The table does not name its curve, but the range of q tells the two apart.</summary>
    public string CurveName => Math.Abs(Cells.HighestQ - new Ricker().HighestQ) < 1e-6 ? "ricker" : "beverton_holt";

    public static Table Write(Cells cells, Profile[] profiles)
    {
        var stocks = profiles.SelectMany(profile => Enumerable.Repeat(profile.Stock, cells.Count)).ToArray();
        var shapes = profiles.SelectMany(profile => profile.Shapes).ToArray();
        return new Table([
            Column.OfText("stock", stocks.Select(stock => stock.Name)),
            Column.OfText("taxon", stocks.Select(stock => stock.Taxon)),
            Column.OfBooleans("new", stocks.Select(stock => (bool?)stock.IsNew)),
            Column.OfNumbers("q", profiles.SelectMany(_ => cells.Midpoints)),
            Column.OfNumbers("likelihood", profiles.SelectMany(profile => profile.Likelihood)),
            Column.OfNumbers("z", Array.ConvertAll(shapes, shape => shape.Z)),
            Column.OfNumbers("d", Array.ConvertAll(shapes, shape => shape.D)),
        ]);
    }

    public static ProfileTable Read(Table table)
    {
        var names = table.Find("stock") ?? throw Refusal();
        var taxa = table.Find("taxon") ?? throw Refusal();
        var isNew = Numbers(table, "new");
        var likelihoods = Numbers(table, "likelihood");
        var cells = ReadCells(names, Numbers(table, "q"));

        var stocks = new List<StockProfile>();
        for (var row = 0; row < table.RowCount; row += cells.Count)
        {
            var likelihood = likelihoods[row..(row + cells.Count)];
            var isLikelihood = likelihood.Min() >= 0 && likelihood.Max() > 0;
            if (!isLikelihood)
                throw Refusal();

            stocks.Add(new StockProfile(names.Text(row) ?? "", taxa.Text(row) ?? "", isNew[row] == 1, likelihood));
        }

        return new ProfileTable(cells, [.. stocks]);
    }

    /// <summary>The first stock's rows give the cells, and every other stock must repeat them.</summary>
    private static Cells ReadCells(Column names, double[] q)
    {
        var count = Enumerable.Range(0, q.Length).TakeWhile(row => names.Text(row) == names.Text(0)).Count();
        if (count < 2 || q.Length % count != 0)
            throw Refusal();
        if (Enumerable.Range(0, q.Length).Any(row => q[row] != q[row % count]))
            throw Refusal();

        // The first midpoint is half a cell above 0, and the last is half a cell below the highest q.
        return new Cells(count, HighestQ: q[0] + q[count - 1]);
    }

    private static double[] Numbers(Table table, string column) => table.Find(column)?.ToNumbers() ?? throw Refusal();

    private static InputException Refusal() =>
        new(Place.InTable(Port), "this is not a whole table of profiles. Give that of 'depensation.profiles'.");
}
