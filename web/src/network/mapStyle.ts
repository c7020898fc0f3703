import type { ExpressionSpecification, LayerSpecification, LngLatBounds, Map, StyleSpecification } from 'maplibre-gl';
import { css, grades, selected } from '../scales';

const nothing = { type: 'geojson', data: { type: 'FeatureCollection', features: [] as GeoJSON.Feature[] } } as const;
const font = ['Inter Variable', 'sans-serif'];
const grade: ExpressionSpecification = ['coalesce', ['get', 'grade'], 0];
const isOverdue: ExpressionSpecification = ['>', ['get', 'daysOverdue'], 0];
const shade = (step: number) => css(grades.colour(step));

const grid: LayerSpecification[] = [
  { id: 'graticule', type: 'line', source: 'graticule', paint: { 'line-color': '#d5dde4' } },
  {
    id: 'degrees',
    type: 'symbol',
    source: 'graticule',
    filter: ['has', 'label'],
    layout: { 'text-field': ['get', 'label'], 'text-font': font, 'text-size': 10, 'text-anchor': 'top-left', 'text-offset': [0.4, 0.3] },
    paint: { 'text-color': '#6b7885', 'text-halo-color': '#eef2f5', 'text-halo-width': 2 },
  },
];

/** Without glyphs in the style, labels are drawn in the page's own font, and nothing is fetched. */
export function mapStyle(tiles?: string): StyleSpecification {
  return {
    version: 8,
    sources: {
      assets: nothing,
      pointed: nothing,
      ...(tiles ? { background: { type: 'raster', tiles: [tiles], tileSize: 256 } } : { graticule: nothing }),
    },
    layers: [
      { id: 'paper', type: 'background', paint: { 'background-color': '#eef2f5' } },
      ...(tiles ? [{ id: 'background', type: 'raster', source: 'background', paint: { 'raster-saturation': -0.7 } } as const] : grid),
      {
        id: 'assets',
        type: 'circle',
        source: 'assets',
        layout: { 'circle-sort-key': grade },
        paint: {
          'circle-color': ['match', grade, 1, shade(1), 2, shade(2), 3, shade(3), 4, shade(4), 5, shade(5), shade(0)],
          'circle-stroke-color': ['case', isOverdue, '#16222e', '#ffffff'],
        },
      },
      {
        id: 'names',
        type: 'symbol',
        source: 'assets',
        layout: { 'text-field': ['get', 'name'], 'text-font': font, 'text-size': 12, 'text-anchor': 'top', 'text-offset': [0, 0.9] },
        paint: { 'text-color': '#16222e', 'text-halo-color': '#ffffff', 'text-halo-width': 1.5 },
      },
      {
        id: 'pointed',
        type: 'circle',
        source: 'pointed',
        paint: { 'circle-radius': 13, 'circle-opacity': 0, 'circle-stroke-color': css(selected), 'circle-stroke-width': 3 },
      },
    ],
  };
}

/** A large network has small dots and no names, until one comes close. */
export function suit(map: Map, assets: number) {
  const size = (full: number): ExpressionSpecification => [
    'interpolate',
    ['linear'],
    ['zoom'],
    6,
    assets > 200 ? 0.35 * full : full,
    12,
    full,
  ];
  map.setPaintProperty('assets', 'circle-radius', size(8));
  map.setPaintProperty('assets', 'circle-stroke-width', size(2));
  map.setLayerZoomRange('names', assets > 200 ? 11 : 0, 24);
}

/** Meridians and parallels at round degrees, which stand in for a background map. */
export function graticule(bounds: LngLatBounds): GeoJSON.Feature[] {
  const [west, south, east, north] = [bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()];
  const decade = 10 ** Math.floor(Math.log10(Math.max(east - west, 1e-5) / 4));
  const step = decade * ([1, 2, 5].find(each => (east - west) / (each * decade) < 9) ?? 10);
  const between = (from: number, to: number) =>
    Array.from({ length: Math.min(50, (to - from) / step + 2) }, (_, i) => Number(((Math.floor(from / step) + i) * step).toFixed(6)));
  const line = (degrees: number, sides: string, start: number[], end: number[]): GeoJSON.Feature[] => [
    { type: 'Feature', properties: {}, geometry: { type: 'LineString', coordinates: [start, end] } },
    {
      type: 'Feature',
      properties: { label: `${Math.abs(degrees)}° ${sides[degrees < 0 ? 0 : 1]}` },
      geometry: { type: 'Point', coordinates: start },
    },
  ];
  return [
    ...between(west, east).flatMap(x => line(x, 'WE', [x, Math.min(85, north)], [x, Math.max(-85, south)])),
    ...between(south, north)
      .filter(y => Math.abs(y) < 85)
      .flatMap(y => line(y, 'SN', [west, y], [east, y])),
  ];
}
