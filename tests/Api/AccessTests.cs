using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace InfraTwin.Tests.Api;

public sealed class AccessTests
{
    // Written out, so that a new route fails the test until somebody has decided who may call it.
    private static readonly Dictionary<string, Role?> LeastRoles = new()
    {
        ["GET /health/live"] = null,
        ["GET /health/ready"] = null,
        ["GET /api/{documentName}/openapi.json"] = Role.Reader,
        ["GET /api/v1/me"] = null,
        ["GET /api/v1/assets/{name}/review"] = Role.Reader,
        ["GET /api/v1/assets/{name}/analysis"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}/files"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}/objects"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}/cloud"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}/cloud/{tile:int}/{level:int}"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}/section"] = Role.Reader,
        ["GET /api/v1/assets"] = Role.Reader,
        ["GET /api/v1/assets/{name}"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}"] = Role.Reader,
        ["GET /api/v1/assets/{name}/revisions/{number:int}/files/{file}"] = Role.Reader,
        ["GET /api/v1/assets/{name}/changes"] = Role.Reader,
        ["GET /api/v1/assets/{name}/exceedances"] = Role.Reader,
        ["GET /api/v1/assets/{name}/elements/{id}"] = Role.Reader,
        ["GET /api/v1/assets/{name}/corrections"] = Role.Reader,
        ["POST /api/v1/assets/{name}/corrections"] = Role.Surveyor,
        ["DELETE /api/v1/assets/{name}/corrections/{number:int}"] = Role.Surveyor,
        ["POST /api/v1/assets/{name}/imports"] = Role.Surveyor,
        ["GET /api/v1/assets/{name}/inspections"] = Role.Reader,
        ["GET /api/v1/assets/{name}/defects"] = Role.Reader,
        ["GET /api/v1/assets/{name}/defects/{id}"] = Role.Reader,
        ["GET /api/v1/assets/{name}/condition"] = Role.Reader,
        ["GET /api/v1/assets/{name}/scheme"] = Role.Reader,
        ["GET /api/v1/assets/{name}/forecast"] = Role.Reader,
        ["POST /api/v1/assets/{name}/forecast"] = Role.Reader,
        ["PUT /api/v1/inventories/scheme"] = Role.Surveyor,
        ["GET /api/v1/assets/{name}/attachments/{hash}"] = Role.Reader,
        ["POST /api/v1/assets/{name}/inspections"] = Role.Surveyor,
        ["GET /api/v1/assets/{name}/inventory"] = Role.Reader,
        ["GET /api/v1/query"] = Role.Reader,
        ["GET /api/v1/query.csv"] = Role.Reader,
        ["GET /api/v1/query.geojson"] = Role.Reader,
        ["GET /api/v1/inventories/elements.{format}"] = Role.Reader,
        ["POST /api/v1/inventories"] = Role.Surveyor,
        ["GET /api/v1/surveys/{id}"] = Role.Reader,
        ["GET /api/v1/surveys/{id}/events"] = Role.Reader,
        ["GET /api/v1/schedules"] = Role.Reader,
        ["GET /api/v1/schedules/{name}"] = Role.Reader,
        ["POST /api/v1/uploads"] = Role.Surveyor,
        ["GET /api/v1/uploads/{id}"] = Role.Surveyor,
        ["PUT /api/v1/uploads/{id}/chunks/{index:int}"] = Role.Surveyor,
        ["POST /api/v1/surveys"] = Role.Surveyor,
        ["POST /api/v1/surveys/{id}/cancel"] = Role.Surveyor,
        ["PUT /api/v1/schedules/{name}"] = Role.Admin,
        ["DELETE /api/v1/schedules/{name}"] = Role.Admin,
        ["GET /api/v1/audit"] = Role.Admin,
        ["GET /api/v1/backup"] = Role.Admin,
        ["POST /api/v1/restore"] = Role.Admin,
        ["GET /api/v1/verify"] = Role.Admin,
        ["POST /api/v1/prune"] = Role.Admin,
    };

    [Fact]
    public async Task Every_route_refuses_a_caller_without_its_role()
    {
        var keys = Enum.GetValues<Role>().ToDictionary(role => role, role => ApiKeys.Create($"{role}", role));
        await using var server = await TestServer.Start(settings: settings =>
            settings.Access.Keys.AddRange(keys.Values.Select(key => key.Entry)));
        var routes = server.Service<EndpointDataSource>()
            .Endpoints.Cast<RouteEndpoint>()
            .Select(route =>
                $"{route.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods.Single()} "
                    + $"{route.RoutePattern.RawText!.TrimEnd('/')}"
            );
        Assert.Equal(LeastRoles.Keys.Order(), routes.Order());

        foreach (var (route, least) in LeastRoles)
        {
            async Task<int> Status(string? key)
            {
                using var request = new HttpRequestMessage(new(route.Split(' ')[0]), Regex.Replace(route.Split(' ')[1], "{.*?}", "1"));
                (request.Content, request.Headers.Authorization) = (JsonContent.Create(new { }), key is null ? null : new("Bearer", key));
                return (int)(await server.Http.SendAsync(request)).StatusCode;
            }

            foreach (var stranger in new[] { null, "itk_unknown", keys[Role.Admin].Entry.Hash })
            {
                Assert.Equal((route, least is null ? 200 : 401), (route, await Status(stranger)));
            }

            foreach (var (role, (key, _)) in keys)
            {
                var status = await Status(key);
                Assert.True(role < least ? status == 403 : status is not (401 or 403) and < 500, $"{route} as {role}: {status}");
            }
        }
    }

    [Fact]
    public async Task A_token_counts_only_if_it_is_current_signed_and_meant_for_this_server_and_its_changes_are_audited()
    {
        using var temp = new TempFolder();
        using RSA issuer = RSA.Create(2048), forger = RSA.Create(2048);
        var published = JsonWebKeyConverter.ConvertFromRSASecurityKey(new(issuer.ExportParameters(false)));
        File.WriteAllText(
            temp["keys.json"],
            JsonSerializer.Serialize(
                new
                {
                    keys = new[]
                    {
                        new
                        {
                            kty = "RSA",
                            n = published.N,
                            e = published.E,
                        },
                    },
                }));
        await using var server = await TestServer.Start(settings: settings =>
            (settings.Access.Jwt.Issuer, settings.Access.Jwt.Audience, settings.Access.Jwt.KeySet) = ("issuer", "twin", temp["keys.json"]));
        TwinClient As(string role, RSA key, string audience = "twin", string by = "issuer", double hours = 1) => new(
            server.Server.Address,
            new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(new SecurityTokenDescriptor
            {
                Issuer = by,
                Audience = audience,
                Expires = DateTime.UtcNow.AddHours(hours),
                Claims = new Dictionary<string, object> { ["sub"] = "planner", ["roles"] = new[] { "other", role } },
                SigningCredentials = new(new RsaSecurityKey(key), SecurityAlgorithms.RsaSha256),
            }));
        Task Change(TwinClient client) => client.SetScheduleAsync("weekly", new("A52", "folder:in", "0 2 * * 1"));
        async Task<int> Refusal(TwinClient client) => (await Assert.ThrowsAsync<TwinException>(() => Change(client))).Status;

        TwinClient[] refused =
        [
            As("reader", issuer),
            As("admin", forger),
            As("admin", issuer, "other"),
            As("admin", issuer, by: "x"),
            As("admin", issuer, hours: -1),
        ];
        var statuses = await Task.WhenAll(refused.Select(Refusal));
        Assert.Equal([403, 401, 401, 401, 401], statuses);
        await Change(As("admin", issuer));
        var due = (await As("reader", issuer).GetScheduleAsync("weekly")).Due!.Value;
        Assert.Equal((DayOfWeek.Monday, 2), (due.UtcDateTime.DayOfWeek, due.UtcDateTime.Hour));
        var entry = Assert.Single(await As("admin", issuer).GetAuditAsync(DateOnly.FromDateTime(DateTime.UtcNow)));
        Assert.Equal(("planner", "schedule.set"), (entry.Actor, entry.Action));
    }

    [Fact]
    public async Task Without_credentials_other_hosts_and_sites_are_refused()
    {
        await using var server = await TestServer.Start();
        async Task<HttpStatusCode> With(string header, string value) =>
            (await server.Http.SendAsync(new(HttpMethod.Get, "assets") { Headers = { { header, value } } })).StatusCode;

        Assert.Equal(HttpStatusCode.OK, await With("Origin", server.Server.Address.GetLeftPart(UriPartial.Authority)));
        Assert.Equal(HttpStatusCode.OK, await With("Host", "localhost"));
        Assert.Equal(HttpStatusCode.OK, await With("Host", "[::1]:5080"));
        foreach (var (header, value) in new[]
        {
            ("Host", "twin.example"), ("Host", "127.0.0.1.example"), ("Origin", "http://twin.example"), ("Origin", "null"),
            ("Origin", "http://127.0.0.1:1"), ("Sec-Fetch-Site", "cross-site"),
        })
        {
            Assert.Equal(HttpStatusCode.Forbidden, await With(header, value));
        }
    }

    [Theory]
    [InlineData("Urls", "http://0.0.0.0:5080", "loopback only")]
    [InlineData("Urls", "http://*:5080", "must be http or https")]
    [InlineData("Acess:Keys:0:Name", "typo", "there is no setting 'Acess'")]
    [InlineData("Access:Keys:0:Hsh", "typo", "'Hsh'")]
    [InlineData("Access:Keys:0:Name", "no hash", "64 hexadecimal")]
    [InlineData("Cluster:SiloPort", "many", "Cluster:SiloPort")]
    [InlineData("Webhooks:0:Url", "file:///etc/hosts", "http or https Url")]
    public void Settings_that_are_unsafe_or_misspelt_are_refused(string name, string value, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => SettingsLoader.Load(null, [new(name, value)])).Message);

    [Fact]
    public async Task No_location_leads_out_of_the_root()
    {
        await using var server = await TestServer.Start();
        var outside = Path.Combine(server.Settings.Store, "store.json");
        Directory.CreateSymbolicLink(Path.Combine(server.Settings.Inboxes.Root!, "link"), server.Settings.Store);
        string[] locations =
        [
            "folder:../store/store.json", $"folder:{outside}", $"file:{outside}", outside, "folder:a/../../store", "folder:..\\store",
            "folder:link", "folder:link/store.json", "folder:", "upload:../../state.db", "blob:store.json",
        ];
        foreach (var location in locations)
        {
            var refusal = await Assert.ThrowsAsync<TwinException>(() =>
                server.Client.SubmitAsync(new NewSurvey("A52", "road", [location], location)));
            Assert.True(refusal.Status is 404 or 422, $"{location}: {refusal.Message}");
        }
    }

    [Fact]
    public async Task Requests_past_a_stated_limit_are_refused_with_a_problem()
    {
        await using var server = await TestServer.Start(settings: settings =>
            (settings.Limits.UploadBytes, settings.Limits.JsonBytes, settings.Limits.RequestsPerSecond) = (1000, 2000, 3));
        async Task<(int, string)> Post(string json)
        {
            var response = await server.Http.PostAsync("uploads", new StringContent(json, null, "application/json"));
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
            return ((int)response.StatusCode, (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").ToString());
        }

        Assert.Equal(413, (await Post("""{ "name": "a.las", "length": 1001 }""")).Item1);
        Assert.Equal(413, (await Post($$"""{ "name": "{{new string('a', 3000)}}", "length": 1 }""")).Item1);
        Assert.Equal(400, (await Post($$"""{ "name": {{new string('[', 20)}}""")).Item1);
        Assert.Equal(400, (await Post("""{ "length": 1 }""")).Item1);

        var burst = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => server.Http.GetAsync("assets")));
        Assert.Contains(burst, response => response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null });
        Assert.Equal("live", await server.Http.GetStringAsync("/health/live"));
        Assert.Empty(await server.Client.ListSchedulesAsync());
    }
}
