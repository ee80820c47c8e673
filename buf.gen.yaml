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
