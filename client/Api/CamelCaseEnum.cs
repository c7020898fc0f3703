using System.Text.Json;
using System.Text.Json.Serialization;

namespace InfraTwin.Client;

internal sealed class CamelCaseEnum<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase)
    where T : struct, Enum;
