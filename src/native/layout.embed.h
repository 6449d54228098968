/* The simulator's structures, as generated code sees them. */

typedef struct ImmType ImmType;
typedef struct ImmExpr ImmExpr;
typedef struct ImmFunction ImmFunction;
typedef struct ImmModel ImmModel;
typedef struct ImmVm ImmVm;
typedef struct ImmNativeCode ImmNativeCode;
typedef struct ImmNative ImmNative;
typedef int64_t ImmTime;

#define IMM_TIME_NEVER INT64_MAX

typedef struct {
  size_t references;
  int kind;
  bool holds_objects;
} ImmObject;

typedef union {
  int64_t integer;
  double real;
  ImmObject *object;
  struct ImmText *text;
  struct ImmRecord *record;
  struct ImmList *list;
  struct ImmMap *map;
} ImmValue;

typedef struct ImmText {
  ImmObject object;
  size_t n_bytes, n_characters, start, capacity;
} ImmText;

typedef struct ImmRecord {
  ImmObject object;
  const ImmType *type;
  ImmValue fields[];
} ImmRecord;

typedef struct ImmList {
  ImmObject object;
  size_t length, head, mask;
  uint32_t n_ordered;
  int32_t order_field;
  uint32_t n_deferred, n_unsettled;
  ImmValue items[];
} ImmList;

typedef struct ImmMap {
  ImmObject object;
  const ImmType *type;
  size_t length;
} ImmMap;

typedef struct {
  const struct ImmSource *source;
  uint32_t start, end;
} ImmSpan;

typedef struct {
  uint64_t key, counter;
} ImmRandom;

/* The variables follow it. */
typedef struct {
  ImmTime sigma;
  int64_t phase;
  const ImmValue *parameters;
  ImmRandom random;
} ImmState;

typedef struct {
  uint32_t port, is_counted;
  ImmValue value;
} ImmMessage;

typedef struct {
  ImmMessage *messages;
  uint32_t length, capacity;
} ImmOutbox;

typedef struct {
  int64_t coordinates[3];
  int64_t extents[3];
  double cell_size;
  const ImmValue *neighbours;
  ImmValue *outflows;
  const bool *inside;
  bool *republished;
} ImmCell;

/* Only its start. */
typedef struct {
  int64_t nesting, recursion, iterations;
} ImmLimits;

typedef struct {
  ImmTime now;
  uint64_t micro_step;
  ImmTime elapsed;
  const ImmMessage *inputs;
  uint32_t n_inputs;
  bool sigma_set;
  ImmOutbox outbox;
  ImmCell *cell;
  int64_t resolution;
  const ImmLimits *limits;
  const int *cancelled;
  void (*on_statement) (void);
  void *hook_data;
  struct {
    ImmSpan span;
    char *message;
    int lacks_value;
  } fault;
  struct ImmNoteSink *notes;
  ImmTime warmup;
  struct ImmDrawDecider *decider;
} ImmContext;

typedef struct {
  struct {
    size_t state_size;
    ImmSpan span;
    void (*functions[11]) (void);
  } behaviour;
  const ImmModel *model;
} ImmModelBehaviour;

typedef struct {
  ImmContext *context;
  struct {
    int64_t fuel, reserve, calls_left;
    const ImmSpan *suspect;
    int64_t suspect_calls_left;
  } budget;
  int64_t instant[4];
  uint32_t *bag_index, n_indexed_ports, n_sorted;
  uint64_t *sorted_bag;
  bool has_drawn_unasked;
} ImmRuntime;

typedef union {
  double (*unary) (double);
  double (*binary) (double, double);
} ImmLibmFunction;

typedef int (*ImmOperation) (ImmRuntime *, const ImmExpr *, ImmValue *, const ImmValue *,
                             ImmValue *);
