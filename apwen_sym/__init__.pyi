from .api.verification import verify as verify
from .api.verification import write_obligations as write_obligations
from .api.verification import write_report as write_report
from .errors import ApwenError as ApwenError
from .errors import CertificateError as CertificateError
from .errors import InputError as InputError
from .errors import LimitError as LimitError
from .errors import MissingExtraError as MissingExtraError
from .errors import PrecisionError as PrecisionError
from .errors import ProofError as ProofError
from .proofs.evidence import Evidence as Evidence
from .proofs.evidence import Level as Level
from .proofs.evidence import Status as Status
from .proofs.evidence import all_of as all_of
from .proofs.evidence import for_all as for_all
from .proofs.registry import Registry as Registry
from .proofs.results import Report as Report
from .sequences.base import Seq as Seq
from .sequences.base import Terms as Terms
from .sequences.constructions import sturmian as sturmian
from .sequences.morphic import MorphicSequence as MorphicSequence
from .sequences.named import named_sequence as named_sequence
from .sequences.substitution import Morphism as Morphism
from .sequences.substitution import Substitution as Substitution
from .verdict import Alphabet as Alphabet
from .verdict import Verdict as Verdict

__version__: str
