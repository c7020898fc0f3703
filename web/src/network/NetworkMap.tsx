import 'maplibre-gl/dist/maplibre-gl.css';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { LngLatBounds, Map, NavigationControl, Popup, ScaleControl, setWorkerUrl, type GeoJSONSource } from 'maplibre-gl';
import worker from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { useEffect, useRef, useState } from 'react';
import { useCaller } from '../access/caller';
import type { Got } from '../api/client';
import { count } from '../format';
import { href } from '../route';
import { grades } from '../scales';
import { Legend } from '../ui/Parts';
import { Failure, Loading } from '../ui/States';
import { graticule, mapStyle, suit } from './mapStyle';
import { placesOf, type Filter } from './queries';

setWorkerUrl(worker);

type Place = GeoJSON.Feature<GeoJSON.Point, Pick<Got<'AssetState'>, 'name' | 'grade' | 'daysOverdue'>>;

const draw = (map: Map, source: string, features: GeoJSON.Feature[]) =>
  map.getSource<GeoJSONSource>(source)!.setData({ type: 'FeatureCollection', features });

export function NetworkMap({ filter, pointed }: { filter: Filter; pointed?: Got<'AssetState'> }) {
  const background = useCaller().map;
  const frame = useRef<HTMLDivElement>(null);
  const { map, lacksTiles } = useMap(frame, background?.tiles);
  const { data, error, refetch } = useQuery({
    queryKey: ['network', 'places', filter],
    queryFn: async ({ signal }) => {
      const { features } = JSON.parse(await (await placesOf(filter, signal)).text()) as { features: Place[] };
      const placed = features
        .filter(feature => feature.geometry)
        .map(({ properties: { name, grade, daysOverdue }, ...rest }) => ({ ...rest, properties: { name, grade, daysOverdue } }));
      return { placed, unplaced: features.length - placed.length };
    },
    placeholderData: keepPreviousData,
  });
  useEffect(() => {
    if (map && data) {
      suit(map, data.placed.length);
      void draw(map, 'assets', data.placed);
      const bounds = data.placed.reduce((all, { geometry }) => all.extend(geometry.coordinates as [number, number]), new LngLatBounds());
      const padding = { top: 40, left: 60, right: 60, bottom: Math.min(150, map.getContainer().clientHeight / 3) };
      map.fitBounds(bounds.isEmpty() ? map.getBounds() : bounds, { padding: bounds.isEmpty() ? 0 : padding, maxZoom: 13, animate: false });
    }
  }, [map, data]);
  useEffect(() => {
    const coordinates = pointed?.longitude == null ? [] : [[pointed.longitude, pointed.latitude!]];
    if (map) {
      draw(map, 'pointed', [{ type: 'Feature', properties: {}, geometry: { type: 'MultiPoint', coordinates } }]);
    }
  }, [map, pointed]);
  return (
    <>
      <div ref={frame} className="canvas" />
      <div className="corner top left">
        <Failure error={error} retry={refetch} />
        {!error && !(map && data) && <Loading what="Loading the map" />}
      </div>
      <div className="corner bottom left">
        {!!data?.unplaced && <p className="note">{count(data.unplaced, 'asset')} without a known place</p>}
        {lacksTiles && <p className="note">The background map cannot be loaded</p>}
        <Legend scale={grades}>
          <span>
            <span className="swatch ring" />
            overdue
          </span>
        </Legend>
        {background?.attribution && <p className="note">{background.attribution}</p>}
      </div>
    </>
  );
}

/** The map is null until it can be drawn on. */
function useMap(frame: React.RefObject<HTMLElement | null>, tiles?: string) {
  const [ready, setReady] = useState<Map | null>(null);
  const [lacksTiles, setLacksTiles] = useState(false);
  useEffect(() => {
    const map = new Map({ container: frame.current!, style: mapStyle(tiles), attributionControl: false, dragRotate: false });
    const name = new Popup({ closeButton: false, offset: 10 });
    const grid = () => !tiles && draw(map, 'graticule', graticule(map.getBounds()));
    map.addControl(new NavigationControl({ showCompass: false })).addControl(new ScaleControl(), 'bottom-right');
    map.once('style.load', () => {
      map.on('moveend', grid);
      grid();
      setReady(map);
    });
    map.on('error', event => ('sourceId' in event && event.sourceId === 'background' ? setLacksTiles(true) : console.error(event.error)));
    map.on('click', 'assets', ({ features }) => location.assign(href('asset', { name: features?.[0]?.properties.name })));
    map.on('mousemove', 'assets', ({ features, lngLat }) => {
      map.getCanvas().style.cursor = 'pointer';
      name.setLngLat(lngLat).setText(features?.[0]?.properties.name).addTo(map);
    });
    map.on('mouseleave', 'assets', () => {
      map.getCanvas().style.cursor = '';
      name.remove();
    });
    return () => map.remove();
  }, [frame, tiles]);
  return { map: ready, lacksTiles };
}
