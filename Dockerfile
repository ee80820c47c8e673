ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS dependencies
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# Native modules come prebuilt, so no install script needs to run.
RUN npm ci --omit=dev --ignore-scripts

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

# Valhalla's package holds every platform. Only this one's build is kept.
FROM build AS valhalla
RUN cd node_modules/@valhallajs/valhallajs && own=linux/$(node -p process.arch) \
  && find darwin linux -mindepth 1 -maxdepth 1 ! -path "$own" -exec rm -r {} +

FROM ${NODE_IMAGE} AS service
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY package.json ./
COPY examples/deliveries.json examples/
COPY --from=build /app/dist dist
RUN install -d -o 1000 -g 1000 /data
ENV NODE_ENV=production ROUNDSMAN_HOST=:: ROUNDSMAN_DATA_DIR=/data
# A numeric user, so that Kubernetes can verify that it is not root.
USER 1000:1000
VOLUME /data
EXPOSE 8080 50051
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["node", "dist/cli/health.js"]
# Node runs directly, with no shell or npm, so that a stop signal reaches the server.
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]

# With the embedded routing engine, for map files: docker build --target maps
FROM service AS maps
USER root
# The one library that Valhalla needs and neither its package nor the base image has.
RUN apt-get update && apt-get install -y --no-install-recommends libbsd0 && rm -rf /var/lib/apt/lists/*
USER 1000:1000
COPY --from=valhalla /app/node_modules/@valhallajs node_modules/@valhallajs
COPY examples/town/town.osm.pbf examples/town/

# The last stage is the default.
FROM service
