namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The coast to the south or to the north of the natal point. Newman (2000, section 3.3) puts home at position 0 and
/// lets no fish pass it, but does not say how the two sides are scaled. Here each is a line of its own, from 0 at the
/// natal point to 1 at its far end. It is cut into one piece for each area, so the natal area has a piece on each side.
/// </summary>
/// <param name="Areas">The area of each piece, from the natal area outwards.</param>
/// <param name="Edges">From 0 to 1. Piece i lies between edges i and i + 1.</param>
/// <param name="NatalShare">This side's share of the natal area's length.</param>
internal sealed record CoastSide(int[] Areas, double[] Edges, double NatalShare)
{
    public int Pieces => Areas.Length;

    /// <summary>
    /// The southern side and then the northern. There is only one if the line ends at the natal point.
    /// </summary>
    public static CoastSide[] Of(Coast coast)
    {
        int[] southwards = [.. Enumerable.Range(0, coast.NatalArea + 1).Reverse()];
        int[] northwards = [.. Enumerable.Range(coast.NatalArea, coast.AreaCount - coast.NatalArea)];

        var sides = new List<CoastSide>();
        if (coast.South != coast.NatalPoint)
            sides.Add(Along(coast, southwards, area => area.South));
        if (coast.North != coast.NatalPoint)
            sides.Add(Along(coast, northwards, area => area.North));
        return [.. sides];
    }

    /// <summary>The share of an area's fish that are in this piece, as they are spread evenly over the area.</summary>
    public double ShareOfArea(int piece) => piece == 0 ? NatalShare : 1;

    private static CoastSide Along(Coast coast, int[] areas, Func<Area, double> farEnd)
    {
        var distances = Array.ConvertAll(areas, area => Math.Abs(farEnd(coast.Areas[area]) - coast.NatalPoint));
        var sideLength = distances[^1];
        double[] edges = [0, .. distances.Select(distance => distance / sideLength)];
        return new CoastSide(areas, edges, distances[0] / coast.Areas[coast.NatalArea].Length);
    }
}
