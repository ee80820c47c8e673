version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: src/gen
    strategy: all
    opt:
      - importSuffix=.js
      - outputServices=grpc-js
      - outputJsonMethods=false
      - outputClientImpl=false
      - stringEnums=true
      - enumsAsLiterals=true
      - useExactTypes=false
  # The same messages as bare types, so that users of the client do not need gRPC's type definitions.
  - local: protoc-gen-ts_proto
    out: src/gen/types
    strategy: all
    opt:
      - importSuffix=.js
      - onlyTypes=true
      - outputServices=none
      - stringEnums=true
      - enumsAsLiterals=true
