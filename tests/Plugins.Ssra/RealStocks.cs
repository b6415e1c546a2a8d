namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>Sets up the stocks of the shared data for <c>ssra.model</c>.</summary>
internal static class RealStocks
{
    /// <summary>The age whose weight stands for that of every fish that a fleet reports in numbers.</summary>
    private const int TypicalAge = 3;

    private const string Yaml = """
        seed: 1
        stages:
          landings: { uses: ingest, with: { file: landings.csv } }
          index: { uses: ingest, with: { file: real/index.csv } }
          biology: { uses: ingest, with: { file: real/biology.csv } }
          stock:
            uses: ssra.model
            needs: { landings: landings, index: index, biology: biology }
            with:
              landings_unit: klb
              weight_unit: lb
              at_age:
                selectivity: { a50: 2, a95: 3.5 }
                maturity: { values: 1 }
                fecundity: { column: reproduction }
              recruitment_lag: 1
              bias_correction: true
              index_fit: level
              priors:
                r0: { log_uniform: [3e5, 5e7] }
                h: { beta: { a: 3, b: 2, range: [0.2, 1] } }
                sigma_r: { fixed: 0.45 }
          posterior:
            uses: particle-posterior
            needs: { model: stock }
            with: { particles: 64, target_ess: 150, max_draws: 750, draws: 200 }
        """;

    /// <summary>Writes a pipeline for a stock, and returns its name.</summary>
    /// <param name="folder">The stock's folder in the shared data.</param>
    public static string Write(Workspace space, string folder)
    {
        var name = Path.GetFileName(folder);
        if (folder.StartsWith("ssra/", StringComparison.Ordinal))
        {
            space.CopyIn(SharedData.File(folder), $"data/{name}");
            return $"{name}.yaml";
        }

        space.CopyIn(SharedData.File(folder), "real");
        space.Write("landings.csv", Removals(space));
        return space.Write("real.yaml", Yaml);
    }

    /// <summary>All fleets together, in thousands of pounds. Only commercial landings come in that unit.</summary>
    private static string Removals(Workspace space)
    {
        var biology = Repository.Csv(space.PathOf("real/biology.csv")).Rows();
        var typicalWeight = biology.Single(row => row["age"] == TypicalAge)["weight"];
        var years = Repository.Csv(space.PathOf("real/removals.csv")).Rows().GroupBy(row => row["year"]);
        var lines = years.Select(year =>
        {
            var landings = year.Where(row => !IsDiscard(row)).Sum(Weight);
            var discards = year.Any(IsDiscard) ? $"{year.Where(IsDiscard).Sum(Weight)}" : "";
            return $"{year.Key},{landings},{discards}\n";
        });
        return "year,landings,discards\n" + string.Concat(lines);

        static bool IsDiscard(Row row) => row.Text("fleet").EndsWith(".D", StringComparison.Ordinal);

        double Weight(Row row) =>
            row.Text("fleet").StartsWith('c') && !IsDiscard(row) ? row["value"] : row["value"] * typicalWeight;
    }
}
