// Prints the volume of each product as web-ifc draws it, by instance number, in cubic metres.
import { log } from 'node:console';
import { readFileSync } from 'node:fs';
import { argv } from 'node:process';
import { IfcAPI } from 'web-ifc';

const api = new IfcAPI();
await api.Init();
const report = argv.slice(2).map((path) => {
  const model = api.OpenModel(readFileSync(path), { CIRCLE_SEGMENTS: 96 });
  const volumes = {};
  api.StreamAllMeshes(model, (product) => {
    for (let i = 0; i < product.geometries.size(); i++) {
      const { geometryExpressID, flatTransformation: m } = product.geometries.get(i);
      const geometry = api.GetGeometry(model, geometryExpressID);
      const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      const corners = Array.from(api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize()), (index) => {
        const [x, y, z] = vertices.subarray(6 * index);
        return [0, 1, 2].map((axis) => m[axis] * x + m[4 + axis] * y + m[8 + axis] * z);
      });
      for (let k = 0; k < corners.length; k += 3) {
        const [a, b, c] = corners.slice(k, k + 3);
        const triple = a.reduce((sum, v, n) => sum + v * (b[(n + 1) % 3] * c[(n + 2) % 3] - b[(n + 2) % 3] * c[(n + 1) % 3]), 0);
        volumes[product.expressID] = (volumes[product.expressID] ?? 0) + triple / 6;
      }
    }
  });
  api.CloseModel(model);
  return volumes;
});
log(`Report: ${JSON.stringify(report)}`);
