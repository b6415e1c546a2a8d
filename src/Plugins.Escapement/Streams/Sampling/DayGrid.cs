using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>
/// For each of a set of runs, a histogram from which to propose M. It is flatter than the posterior that it is made
/// from, because the hyperparameters go on changing, and so that a minor mode is still visited often.
/// </summary>
internal sealed class DayGrid(int runCount)
{
    /// <summary>Together these span three months on each side of a run's usual timing.</summary>
    public const int Cells = 48;

    private const double CellDays = 4;

    /// <summary>A cell's weight is its posterior density to this power.</summary>
    private const double Flattening = 0.5;

    /// <summary>A run's weight is shared out as this many tickets, so that a draw is one look in a table.</summary>
    private const int Tickets = 128;

    /// <summary>These many more tickets stand for any cell at all, so that a chain can leave every cell.</summary>
    private const int OpenTickets = 8;

    private readonly double[] firstDays = new double[runCount];
    private readonly byte[] cellByTicket = new byte[runCount * Tickets];
    private readonly byte[] ticketsByCell = new byte[runCount * Cells];

    public void CentreOn(ReadOnlySpan<double> usualDays)
    {
        for (var run = 0; run < firstDays.Length; run++)
            firstDays[run] = usualDays[run] - CellDays * Cells / 2;
    }

    public double CentreOf(int run, int cell) => firstDays[run] + CellDays * (cell + 0.5);

    /// <param name="logDensities">The run's log posterior in each cell, up to a constant.</param>
    public void Weigh(int run, double[] logDensities)
    {
        var highest = logDensities.Max();
        var weights = Array.ConvertAll(logDensities, logDensity => Portable.Exp(Flattening * (logDensity - highest)));
        var weightPerTicket = weights.Sum() / Tickets;

        var tickets = ticketsByCell.AsSpan(run * Cells, Cells);
        tickets.Clear();
        var cell = 0;
        var weightSoFar = weights[0];
        for (var ticket = 0; ticket < Tickets; ticket++)
        {
            while (cell < Cells - 1 && weightSoFar < (ticket + 0.5) * weightPerTicket)
            {
                cell++;
                weightSoFar += weights[cell];
            }

            cellByTicket[run * Tickets + ticket] = (byte)cell;
            tickets[cell]++;
        }
    }

    public double Draw(int run, RandomStream random)
    {
        var ticket = random.NextIndex(Tickets + OpenTickets);
        var cell = ticket < Tickets ? cellByTicket[run * Tickets + ticket] : random.NextIndex(Cells);
        return firstDays[run] + CellDays * (cell + random.NextUniform());
    }

    /// <summary>The density of <see cref="Draw"/>, up to a constant factor. It is zero outside the grid.</summary>
    public double Density(int run, double day)
    {
        var position = (day - firstDays[run]) / CellDays;
        if (position is not (>= 0 and < Cells))
            return 0;

        return ticketsByCell[run * Cells + (int)position] + (double)OpenTickets / Cells;
    }
}
