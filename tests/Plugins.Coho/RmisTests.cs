namespace Pipeline.Tests.Plugins.Coho;

public sealed class RmisTests : IDisposable
{
    private const string Yaml = """
        stages:
          recovered: { uses: ingest, with: { file: recovered.csv } }
          released: { uses: ingest, with: { file: released.csv } }
          places: { uses: ingest, with: { file: places.csv } }
          tags:
            uses: coho.rmis
            needs: { recoveries: recovered, locations: places, releases: released }
            with: { natal_area: Home, season_start: 06-15, weeks: 4 }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Every_record_is_used_or_has_its_reason()
    {
        (string Fate, string Record)[] records =
        [
            ("catch", "1,020601,1,1990,19900615,10,3M  1,2.5,1"),
            ("catch", "2,020601,1,1990,19900621,19,3M  1,1.5,1"),
            ("catch", "3,020601,1,1990,19900622,10,3M  1,3,1"),
            ("escapement", "4,020601,1,1990,1990,50,3F1,1,1"),
            ("repeated", "4,020601,1,1990,1990,50,3F1,1,1"),
            ("tag_not_read", "5,,2,1990,19900615,10,3M  1,2,1"),
            ("other_tag_code", "6,630001,1,1990,19900615,10,3M  1,2,1"),
            ("other_age", "7,020601,1,1989,19890615,10,3M  1,2,1"),
            ("other_fishery", "8,020601,1,1990,19900615,40,3M  1,2,1"),
            ("outside_sample", "9,020601,1,1990,19900615,10,3M  1,0,5"),
            ("no_expansion", "10,020601,1,1990,19900615,10,3M  1,,1"),
            ("stray", "11,020601,1,1990,1990,54,2F9,1,1"),
            ("unknown_location", "12,020601,1,1990,19900615,10,3M 1,2,1"),
            ("ambiguous_location", "13,020601,1,1990,19900615,10,3M2,2,1"),
            ("no_day", "14,020601,1,1990,199006,10,3M  1,2,1"),
            ("outside_season", "15,020601,1,1990,19900614,10,3M  1,2,1"),
            ("outside_season", "16,020601,1,1990,19900706,10,3M  1,2,1"),
        ];
        space.Write(
            "recovered.csv",
            "recovery_id,tag_code,tag_status,run_year,recovery_date,fishery,"
                + "recovery_location_code,estimated_number,sample_type\n"
                + string.Join('\n', records.Select(r => r.Record))
        );
        space.Write(
            "released.csv",
            "tag_code_or_release_id,brood_year,cwt_1st_mark_count,cwt_2nd_mark_count\n"
                + "20601,1987,900,100\n630002,1987,50,\n"
        );
        space.Write("places.csv", "location_code,area\n3M  1,North\n3M  1,North\n3M2,North\n3M2,South\n");

        var run = space.RunText(Yaml, "tags.natal_locations=3F").Succeeded();

        Assert.Equal(records.Select(record => record.Fate), run.Table("tags", "records").Texts("fate"));
        Assert.Equal(
            ["1 North 4", "2 North 3", "4 Home 1"],
            run.Table("tags", "recoveries")
                .Rows()
                .Select(row => $"{row["week"]} {row.Text("area")} {row["recoveries"]}")
        );
        Assert.Equal([1050], run.Table("tags", "releases").Numbers("released"));
        Assert.Single(run.Findings("tags", "recoveries-left-out"));
    }

    /// <summary>The expected sums were taken from the files with Python's csv module.</summary>
    [Theory]
    [InlineData("chinook_recoveries", true, 3419, 69.87)]
    [InlineData("coho_recoveries_1973_odd_rows", false, 3230, 2523.4)]
    public void Real_files_are_read_whole(string file, bool hasReleases, int count, double escapement)
    {
        var run = space
            .RunText(
                hasReleases ? Yaml : Yaml.Replace(", releases: released", ""),
                $"recovered.file={SharedData.File($"rmis/{file}.csv")}",
                $"released.file={SharedData.File("rmis/chinook_releases.csv")}",
                $"places.file={SharedData.File("rmis/location_to_region.csv")}",
                "places.rename={ Rec.area.Sullaway.Shelton: area }",
                "tags.weeks=16",
                "tags.age=4"
            )
            .Succeeded();

        var summary = run.Table("tags", "summary").Rows();
        Assert.Equal(count, summary.Sum(row => row["records"]));
        Close.Relative(escapement, summary.Single(row => row.Text("fate") == "escapement")["estimated_number"], 1e-9);
        Close.Relative(
            summary.Where(row => row.Cell("used") is true).Sum(row => row["estimated_number"]),
            run.Table("tags", "recoveries").Numbers("recoveries").Sum(),
            1e-9
        );
    }
}
