namespace Pipeline.Tests.Stages;

public sealed class ReshapingTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_wide_table_is_made_long_filtered_scaled_and_joined_and_errors_still_name_its_rows()
    {
        space.Write("wide.csv", "Stock,1990,1991,1992\nCod,1.1,-999,3\nLing,4,5,-6\n");
        space.Write("taxa.csv", "stock,taxon\nCod,gadid\nSole,flatfish\n");
        const string Yaml = """
            stages:
              taxa: { uses: ingest, with: { file: taxa.csv } }
              long:
                uses: ingest
                needs: { join: taxa }
                with:
                  file: wide.csv
                  missing: -999
                  longer: { keep: stock, names_to: year, values_to: value }
                  scale: { value: 1000 }
                  add: { unit: kg }
                  join_by: stock
              sum: { uses: test.add, needs: { values: long } }
            """;

        Assert.Contains("wide.csv, row 3, column 'value': -6000 is out of range", space.RunText(Yaml).Refused());
        var run = space.RunText(Yaml, "long.filter={ year: ..1991 }").Succeeded();
        Assert.Equal(["Cod 1990 1100 kg gadid", "Ling 1990 4000 kg ", "Ling 1991 5000 kg "], Lines(run, "long"));
        Assert.StartsWith(
            "2 rows of this file found no match in the join, and 1 row of the other",
            run.Findings("long", "unmatched-rows").Single()
        );

        space.Replace("taxa.csv", "Sole", "Cod");
        Assert.Contains("taxa.csv, row 3: an earlier row also has 'Cod'", space.RunText(Yaml).Refused());
    }

    [Fact]
    public void Myers_raw_files_give_the_pairs_of_the_compiled_table()
    {
        var run = Fit(
            $$"""
              herring: { uses: ingest, with: { file: '{{Shared(
                "myers_raw/HERRGOR2.dat"
            )}}', columns: &names [year, spawners, recruits], add: { stock: HERRGOR2 } } }
              pink: { uses: ingest, with: { file: '{{Shared(
                "myers_raw/PINKAKPW.dat"
            )}}', columns: *names, add: { stock: PINKAKPW } } }
              stocks:
                uses: ingest
                needs: { append: [herring, pink] }
                with: { file: '{{Shared("myers_raw/SOCKCHIK.dat")}}', columns: *names, add: { stock: SOCKCHIK } }
            """
        );
        var compiled = Repository
            .Csv(Shared("myers.csv"))
            .Rows()
            .Where(row => row.Text("stock") == "PINKAKPW")
            .Select(Pair)
            .ToList();
        var pairs = run.Table("profiles", "fitted").Rows().Select(Pair).ToList();

        Assert.NotEmpty(compiled);
        Assert.Equal(compiled, pairs.Where(pair => pair.StartsWith("PINK", StringComparison.Ordinal)));
        Assert.Contains("HERRGOR2 1970 37397 3805641", pairs);
        Assert.Contains("SOCKCHIK 1948 392885 1029718.1", pairs);

        static string Pair(Row row) => $"{row.Text("stock")} {row["year"]} {row["spawners"]} {row["recruits"]}";
    }

    [Fact]
    public void RAM_Legacy_is_read_long() =>
        Assert.Contains(
            "HAWG-HERRNS-1960-2007-MINTO 1960 1879239",
            Lines(
                Fit(
                    $$"""
                      recruits:
                        uses: ingest
                        with:
                          file: &ram '{{Shared("ram_v1_timeseries_long.csv")}}'
                          rename: { assessid: stock, tsyear: year, tsvalue: recruits }
                          filter: { tsid: [R-E03, R-E00] }
                          select: [stock, year, recruits]
                      stocks:
                        uses: ingest
                        needs: { join: recruits }
                        with:
                          file: *ram
                          rename: { assessid: stock, tsyear: year, tsvalue: spawners }
                          filter: { tsid: SSB-MT }
                          select: [stock, year, spawners]
                          join_by: [stock, year]
                    """
                ),
                "stocks"
            )[0]
        );

    [Fact]
    public void RAM_Legacy_is_read_by_year_and_stock()
    {
        var run = Fit(
            $$"""
              recruits: { uses: ingest, with: { file: '{{Shared(
                "ram_v4_rec_year_by_stock.csv"
            )}}', longer: { keep: year, names_to: stock, values_to: recruits } } }
              stocks:
                uses: ingest
                needs: { join: recruits }
                with: { file: '{{Shared(
                "ram_v4_ssb_year_by_stock.csv"
            )}}', longer: { keep: year, names_to: stock, values_to: spawners }, join_by: [stock, year] }
            """
        );
        var pair = run.Table("profiles", "fitted")
            .Rows()
            .Single(row => row.Text("stock") == "CODNEAR" && row["year"] == 1990);

        Assert.Equal([Cell("ssb"), Cell("rec")], new[] { pair["spawners"], pair["recruits"] });
        Assert.Equal(4, run.Table("profiles", "stocks").RowCount);

        static double Cell(string series) =>
            Repository.Csv(Shared($"ram_v4_{series}_year_by_stock.csv")).Rows().Single(row => row["year"] == 1990)[
                "CODNEAR"
            ];
    }

    [Fact]
    public void The_Kenai_brood_table_is_read_as_saved()
    {
        var run = Fit(
            $"  stocks: {{ uses: ingest, with: {{ file: '{Shared("brood_kenai_sockeye.csv")}', "
                + $"rename: {{ Brood Year: year, Return: recruits }}, filter: {{ year: ..2015 }} }} }}"
        );

        Assert.Equal(48, run.Table("profiles", "fitted").RowCount);
        Assert.StartsWith("Kenai 1968 115545 960169", Lines(run, "profiles", "fitted")[0]);
    }

    private static string Shared(string name) => SharedData.File($"depensation/{name}");

    private static string[] Lines(Finished run, string stage, string name = "data") =>
        [
            .. run.Table(stage, name)
                .Rows()
                .Select(row => string.Join(' ', row.Table.Columns.Select(column => row.Text(column.Name)))),
        ];

    private Finished Fit(string inputs) =>
        space
            .RunText(
                $$"""
                stages:
                {{inputs}}
                  curves: { uses: depensation.model, needs: { stocks: stocks }, with: { group_by: null } }
                  profiles: { uses: depensation.profiles, needs: { model: curves }, with: { cells: 20 } }
                """
            )
            .Succeeded();
}
