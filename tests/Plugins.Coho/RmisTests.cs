using CsCheck;
using Pipeline.Plugins.Coho.Inputs.Rmis;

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

    [Theory]
    [InlineData(null, "catch catch river_catch river_catch other_fishery other_fishery stray other_fishery")]
    [InlineData("tags.pool_sport=true", "catch catch river_catch river_catch catch other_fishery stray other_fishery")]
    [InlineData(
        "tags.terminal_fisheries=22",
        "catch catch river_catch river_catch other_fishery river_catch stray other_fishery"
    )]
    public void Format_5_is_read_and_river_catch_is_return(string setting, string fates)
    {
        string[] records =
        [
            "10,3M^^1,2",
            "10,3M^^1^^,6",
            "21,3F^^7,3",
            "22,3F^^7,1",
            "41,3M^^1,4",
            "22,3M^^1,2",
            "46,3F^^9,2",
            "73,3F^^7,1",
        ];
        space.Write(
            "recovered.csv",
            "tag_code,tag_status,run_year,recovery_date,fishery,recovery_location_code,number_cwt_estimated\n"
                + string.Concat(records.Select(record => $"020601,1,1990,19900615,{record}\n"))
        );
        space.Write(
            "released.csv",
            "tag_code_or_release_id,brood_year,cwt_1st_mark_count,cwt_2nd_mark_count\n020601,1987,900,\n"
        );
        space.Write("places.csv", "location_code,area\n3M  1,North\n");
        string[] settings = setting is null ? [] : [setting];

        var run = space.RunText(Yaml, ["tags.natal_locations=['3F  7', '3M^^1']", .. settings]).Succeeded();

        Assert.Equal(fates.Split(' '), run.Table("tags", "records").Texts("fate"));
        if (setting is not null)
            return;

        Assert.Equal([8, 4], run.Table("tags", "recoveries").Numbers("recoveries"));
        Assert.Equal([2, 2], run.Table("tags", "recoveries").Numbers("tags_found"));
        Assert.Equal([0.25, 0.5], run.Table("tags", "recoveries").Numbers("sampled_share"));
    }

    [Theory]
    [InlineData("20250810.0", "20250810")]
    [InlineData("20,250,810", "20250810")]
    [InlineData("20 250 810", "20250810")]
    [InlineData("2025-08-10", "2025-08-10")]
    public void A_date_that_was_saved_as_a_number_is_restored(string written, string expected) =>
        Assert.Equal(expected, RmisCodes.Date(written));

    [Fact]
    public void A_location_is_found_whichever_way_each_file_writes_its_blanks() =>
        Gen.Select(Gen.String[Gen.Char["3M1 "], 0, 12], Gen.Bool, Gen.Bool)
            .Holds(drawn =>
            {
                var (code, inRecord, inLookUp) = drawn;
                string Written(bool hasCarets) => hasCarets ? code.Replace(' ', '^') : code.TrimEnd();
                var sorter = new RecoverySorter(
                    new RmisSettings { NatalArea = "Home", SeasonStart = "06-15" },
                    runYears: null,
                    [new LocationRow { LocationCode = Written(inLookUp), Area = "North" }]
                );
                var record = new TagRecoveryRow
                {
                    TagCode = "020601",
                    TagStatus = 1,
                    RunYear = 1990,
                    RecoveryDate = "19900615",
                    Fishery = 10,
                    RecoveryLocationCode = Written(inRecord),
                    NumberCwtEstimated = 2,
                };

                Assert.Equal("North", sorter.Sort(record, 0).Area);
            });

    /// <summary>The expected sums were taken from the file with Python's csv module.</summary>
    [Fact]
    public void Real_river_catch_is_counted()
    {
        var run = space.RunUntil("rmis", SharedData.File("chinook/psc.yaml")).Succeeded();

        var returned = run.Table("rmis", "recoveries").Rows().Where(row => row["week"] == 22);
        Close.Absolute(11_731.19, returned.Sum(row => row["recoveries"]), 0.01);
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
