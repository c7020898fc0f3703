using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Exchange.Results;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The ratings' part of result.json. It has the records' own names, and grades as numbers.</summary>
internal static class ConditionResult
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter<Zone>(JsonNamingPolicy.CamelCase) },
    };

    public static void Write(ResultWriter json, Revision revision, AssetCondition condition)
    {
        json.Value("condition", JsonSerializer.SerializeToElement(condition, Options));
        json.Value("due", JsonSerializer.SerializeToElement(Intervals.Of(revision), Options));
    }
}
