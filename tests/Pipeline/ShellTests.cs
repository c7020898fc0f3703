namespace InfraTwin.Tests.Pipeline;

public sealed class ShellTests
{
    [Fact]
    public async Task An_option_wins_over_a_variable_and_that_over_the_file()
    {
        using var temp = new TempFolder();
        File.WriteAllText(temp["settings.json"], """{ "Store": "from-file" }""");
        async Task<string> Complaint(string variable, params string[] options)
        {
            using var child = new Child(
                [.. Infratwin.Program, "assets", .. options],
                [new("INFRATWIN_CONFIG", temp["settings.json"]), new(variable, "from-variable")]);
            return await child.After("error: ");
        }

        Assert.StartsWith("from-file: there is no store", await Complaint("OTHER"));
        Assert.StartsWith("from-variable: there is no store", await Complaint("InfraTwin__Store"));
        Assert.StartsWith("from-variable: this is not a server", await Complaint("INFRATWIN_SERVER"));
        Assert.StartsWith("from-option: there is no store", await Complaint("INFRATWIN_SERVER", "--store", "from-option"));
        Assert.StartsWith("The environment: there is no setting 'Stor'", await Complaint("InfraTwin__Stor"));
    }

    [Theory]
    [InlineData("{\n\"Store\": \"a\",\n", "settings.json: it is not valid JSON, at line 3")]
    [InlineData("""{ "WorkThreads": "many" }""", "settings.json: the value of 'WorkThreads' is of the wrong kind")]
    [InlineData("""{ "Store": "~/no store of InfraTwin's" }""", "/no store of InfraTwin's: there is no store")]
    public async Task A_file_of_settings_is_spoken_of_plainly(string text, string complaint)
    {
        using var temp = new TempFolder();
        File.WriteAllText(temp["settings.json"], text);
        var refusal = (await Infratwin.Run("assets", "--config", temp["settings.json"])).Refusal();
        Assert.Contains(complaint, refusal);
        Assert.DoesNotContain("~/", refusal);
    }

    [Theory]
    [InlineData("ingets road x --asset A52", "There is no command 'ingets' here. Did you mean 'ingest'? See `infratwin --help`.")]
    [InlineData("ingest raod x", "There is no command 'raod' here. Did you mean 'road'? See `infratwin ingest --help`.")]
    [InlineData("assets --stor s", "There is no option '--stor' here. Did you mean '--store'? See `infratwin assets --help`.")]
    [InlineData("assets all", "There is no argument 'all' here. See `infratwin assets --help`.")]
    public async Task The_first_wrong_word_is_named(string typed, string complaint) =>
        Assert.Equal(complaint, (await Infratwin.Run(typed.Split(' '))).Refusal());

    [Theory]
    [InlineData("ins", "inspect inspections")]
    [InlineData("ingest ", "bridge rail road truss")]
    [InlineData("ingest road scans --traj", "--trajectory --trajectory-columns")]
    [InlineData("query --format ", "csv geojson json table")]
    [InlineData("info ", "")]
    public async Task Bash_completes(string typed, string offered)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs bash.");
        var script = (await Infratwin.Run("completion", "bash")).Succeeded().Out + """
            infratwin() { "$dotnet" "$program" "$@"; }
            COMP_LINE="infratwin $typed" COMP_WORDS=("${typed##* }") COMP_CWORD=0
            COMP_POINT=${#COMP_LINE}
            _infratwin
            echo "offered:${COMPREPLY[*]}"
            """;
        using var bash = new Child(
            ["bash", "-c", script],
            [new("dotnet", Infratwin.Program[0]), new("program", Infratwin.Program[1]), new("typed", typed)]);
        Assert.Equal(offered, await bash.After("offered:"));
    }
}
