using System.Numerics;
using System.Text.Json.Nodes;
using InfraTwin.Assets;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using SharpGLTF.Schema2;

namespace InfraTwin.Exchange.Exports;

/// <summary>The model as binary glTF: metres from an origin that the scene's extras give, with Y up and Z to the south.</summary>
internal sealed class Gltf(ModelRoot root, string asset)
{
    private readonly Dictionary<Finish, Material> _materials = [];

    public static void Write(Stream stream, Revision revision) =>
        Write(stream, revision, DamagedProducts.Of(new(revision)).Select(product => ((string?)null, product)));

    /// <summary>With the intact, damaged, defect and photo geometry together, and each top node's state in its extras.</summary>
    public static void WriteStates(Stream stream, Revision revision) => Write(stream, revision, DamagedProducts.States(new(revision))!);

    private static void Write(Stream stream, Revision revision, IEnumerable<(string? State, Product Product)> products)
    {
        var (model, root) = (revision.Model, ModelRoot.CreateModel());
        var (scene, gltf) = (root.UseScene(revision.Asset), new Gltf(root, revision.Asset));
        var origin = model.Axis.Alignment.PointAt(0).Rounded();
        root.DefaultScene = scene;
        root.Asset.Generator = $"InfraTwin {Wording.Version}";
        scene.Extras = new JsonObject { ["crs"] = model.Crs.Label(), ["origin"] = new JsonArray(origin.X, origin.Y, origin.Z) };
        var axis = new Product("alignment", "IfcAlignment", "", "Alignment", 0)
        {
            Bodies = [new Stroke([.. model.Axis.Trace()], new("Axis", 1, 0.3, 0.3))],
        };
        foreach (var (state, product) in products.Prepend((null, axis)))
        {
            var node = scene.CreateNode(product.Name);
            gltf.Add(node, product, origin);
            if (state is not null)
            {
                node.Extras["state"] = state;
            }
        }

        root.WriteGLB(stream);
    }

    private static Vector3 YUp(Vec3 offset) => new((float)offset.X, (float)offset.Z, (float)-offset.Y);

    private void Add(Node node, Product product, Vec3 parent)
    {
        var origin = product.WithParts().SelectMany(part => part.Bodies).First().Rows[0][0].Rounded();
        node.LocalMatrix = Matrix4x4.CreateTranslation(YUp(origin - parent));
        var globalId = product.GlobalId ?? GlobalIds.Of(asset, product.Key);
        node.Extras = new JsonObject { ["id"] = product.Id, ["key"] = product.Key, ["globalId"] = globalId, ["ifc"] = product.Entity };
        foreach (var body in product.Bodies)
        {
            var primitive = (node.Mesh ??= root.CreateMesh()).CreatePrimitive();
            var (positions, indices) = (
                body.Vertices.Select(point => YUp(point - origin)).ToArray(),
                body.Triangles().SelectMany(t => t).ToArray());
            var accessor = root.CreateAccessor();
            accessor.SetVertexData(View(positions, BufferMode.ARRAY_BUFFER), 0, positions.Length, SharpGLTF.Memory.AttributeFormat.Float3);
            primitive.SetVertexAccessor("POSITION", accessor);
            if (body is PhotoPatch patch)
            {
                // V runs downward in glTF.
                var places = Array.ConvertAll(patch.Coordinates, at => new Vector2((float)at.X, (float)(1 - at.Y)));
                accessor = root.CreateAccessor();
                accessor.SetVertexData(View(places, BufferMode.ARRAY_BUFFER), 0, places.Length, SharpGLTF.Memory.AttributeFormat.Float2);
                primitive.SetVertexAccessor("TEXCOORD_0", accessor);
                node.Extras["photo"] = patch.Photo.Hash;
            }

            (primitive.Material, primitive.DrawPrimitiveType) = (
                MaterialOf(body.Finish),
                body is Stroke ? PrimitiveType.LINE_STRIP : PrimitiveType.TRIANGLES);
            if (indices.Length > 0)
            {
                accessor = root.CreateAccessor();
                accessor.SetIndexData(View(indices, BufferMode.ELEMENT_ARRAY_BUFFER), 0, indices.Length, IndexEncodingType.UNSIGNED_INT);
                primitive.SetIndexAccessor(accessor);
            }
        }

        foreach (var part in product.Parts)
        {
            Add(node.CreateNode(part.Name), part, origin);
        }
    }

    private BufferView View<T>(T[] values, BufferMode mode)
        where T : struct =>
        root.UseBufferView(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), target: mode);

    private Material MaterialOf(Finish finish)
    {
        if (!_materials.TryGetValue(finish, out var material))
        {
            material = _materials[finish] = root.CreateMaterial(finish.Name);
            material.InitializePBRMetallicRoughness();
            material.DoubleSided = true;

            // Colours are linear in glTF.
            static float Linear(double value) => (float)Math.Pow(value, 2.2);
            var colour = material.FindChannel("BaseColor")!.Value;
            colour.Color = new(Linear(finish.Red), Linear(finish.Green), Linear(finish.Blue), 1);
            material.FindChannel("MetallicRoughness")!.Value.SetFactor("MetallicFactor", 0);
        }

        return material;
    }
}
