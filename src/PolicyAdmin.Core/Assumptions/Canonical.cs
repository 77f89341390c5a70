using System.Text.Json.Nodes;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>An assumption that has been read, with the one JSON form that it is stored in.</summary>
public sealed record Canonical<T>(T Value, JsonObject Json);
