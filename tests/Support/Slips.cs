using System.Globalization;
using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.Support;

/// <summary>Makes slips of unit in a file, and reads the warnings that they get.</summary>
internal static class Slips
{
    public const string Code = "unit-slip";

    /// <summary>
    /// Changes one column of a CSV file that has no quotes. The change sees the row's numbers by column.
    /// </summary>
    public static void ChangeColumn(
        this Workspace space,
        string file,
        string column,
        Func<Func<string, double>, double> change
    )
    {
        var lines = File.ReadAllLines(space.PathOf(file));
        var header = lines[0].Split(',');
        File.WriteAllLines(space.PathOf(file), lines.Skip(1).Select(Change).Prepend(lines[0]));

        string Change(string line)
        {
            var cells = line.Split(',');
            var value = change(name => double.Parse(cells[Array.IndexOf(header, name)], CultureInfo.InvariantCulture));
            cells[Array.IndexOf(header, column)] = value.ToString(CultureInfo.InvariantCulture);
            return string.Join(',', cells);
        }
    }

    /// <summary>The place and message of a run's only such warning, which must be grave.</summary>
    public static string OnlySlip(this Finished run)
    {
        var slip = Assert.Single(run.Manifest.Stages.SelectMany(stage => stage.Findings), found => found.Code == Code);
        Assert.Equal((Severity.Warning, Harm.Grave), (slip.Severity, slip.Harm));
        return $"{slip.Place}: {slip.Message}";
    }

    public static void AssertNoSlip(this Finished run) =>
        Assert.Empty(run.Succeeded().Manifest.Stages.SelectMany(stage => run.Findings(stage.Id, Code)));

    /// <summary>The error of a run that was refused for just one problem.</summary>
    public static string OnlyError(this Finished run) => Assert.Single(run.Refused().Split('\n'));
}
