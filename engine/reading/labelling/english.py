"""The English of work orders. The modes follow the usual ones of maintenance standards, in plain words."""

from engine.reading.labelling.language import NOT_WORKING, UNSPECIFIED, Language

ENGLISH = Language(
    "English",
    actions="""
        activate add adjust align apply assemble assess assist attend audit build c/o calibrate carry change changeout
        changing check chg chk clean clear close commission complete conduct connect correct cut diagnose disconnect
        dismantle do exchange fabricate fill find fit fix flush free hire insp inspect inspection install installation
        investigate investigation isolate jump look lubricate maintain maintenance make manufacture measure modification
        modify monitoring move open order organise overhaul paint perform prepare prime provide purge put r/r raise
        reattach rebuild rebuilt recalibrate recharge reconnect rectify refill refit refurbish regas reinstall relocate
        remount removal remove renew rep repack repair repairing repl replace replacement replacing reposition resample
        reseal resecure reset restart restore retest retighten retorque review reweld rewind rewire rotate rpl rpr
        sample secure see send service set start stop straighten survey swap take test tighten top topup trace
        troubleshoot try tune turn unblock update upgrade use verify wash
    """,
    sides="""
        left right lh rh lhs rhs hand side front rear back upper lower bottom inner outer inside outside inboard
        outboard centre center middle north south east west forward aft starboard de nde lf rf lr rr lhf rhf lhr rhr
        near offside nearside first second third one two three four five six both position pos number primary secondary
        end
    """,
    filler="""
        a an the this that these it its all any some other another each new old spare same several various more very too
        also again still just only now please urgent urgently asap possible possibly poss suspect bit badly be been
        being does did can could should may get gets got keep keeps go goes going gone come comes coming need needs
        require requires want found says seems appears making run running out up down off away apart etc tba tbc tbd
        system unit assembly assy area machine equipment item part kit type job work operator operation report request
        note text detail warranty hour hr hrs day week wk month year daily weekly monthly annual shift night time today
        routine scheduled pm mechanical general function condition level pressure temperature temp speed reading
        intermittent excessive high low good ok constant x large small big major minor full extra excess heavy poor
        correctly cold last next i we you they he she there here sys misc labour labor scope wo ref ex site workshop
        contractor fitter electrician technician tech accident way stays staying required needed requested h/p l/p ran
        loud place
    """,
    links="""
        on in at to of for from with and or but by as if when while after before during due under over above below
        behind between around through into onto across beside underneath per via because then so than where which is are
        was were has have had will would
    """,
    negations="no not won't wont doesn't don't isn't can't cannot didn't without unable",
    media="""
        oil water coolant fuel diesel air gas steam grease lube lubrication fluid refrigerant glycol hydraulic
        electrical electric pneumatic power
    """,
    modes={
        "leak": """leak leaking leaked leakage leaky weep weeping seeping seepage drip dripping spill spilling passing
            bypassing""",
        "cracked": "crack cracked cracking fracture fractured split",
        "broken": "broken broke breakage snapped sheared shattered smashed",
        "blown": "blown blew blowing burst ruptured rupture",
        "damaged": "damage damaged torn ripped holed hole punctured puncture crushed dented frayed chafed stripped",
        "bent": "bent buckled twisted warped deformed kinked",
        "worn": "worn worn_out wear wearing eroded erosion scored pitted perished rubbing rubbed",
        "corroded": "corroded corrosion rust rusted rusty rusting",
        "loose": "loose loosened slack slipping detached play movement backlash",
        "missing": "missing lost fell_off fallen_off came_off come_off",
        "blocked": "blocked blockage clogged plugged choked fouled restricted",
        "seized": "seized seizure stuck sticking sticky jam jammed jamming binding frozen stiff",
        "overheating": """overheat overheating overheated over_heating over_temp overtemp hot high_temp high_temperature
            overtemperature over_temperature""",
        "burnt": "burnt burned burnt_out burned_out burning melted smoke smoking",
        "noise": "noise noisy knocking squealing squeaking rattle rattling",
        "vibration": "vibration vibrating vibrates shaking unbalance imbalance",
        "misaligned": "misaligned misalignment out_of_alignment out_of_adjustment",
        "contaminated": "contaminated contamination dirty",
        "tripped": """trip tripped tripping cutting_out cuts_out shutting_down shuts_down shutdown stalling stalls
            stalled""",
        "electrical fault": "short_circuit shorted shorting earth_fault ground_fault open_circuit arcing",
        "fails to start": """won't_start not_start not_starting no_start fails_to_start failed_to_start fail_to_start
            hard_to_start jump_start jumpstart""",
        "low output": "low slow weak flat sluggish losing empty",
        "erratic": """erratic surging hunting drifting drift fluctuating flickering inaccurate incorrect intermittently
            rough""",
        NOT_WORKING: """not_working not_work won't_work doesn't_work isn't_working stopped_working not_running
            isn't_running not_run won't_run inoperative inoperable inop dead""",
        UNSPECIFIED: """fault faulty faulting failed failure fail failing defect defective unserviceable u/s no_good bad
            malfunction problem issue error breakdown""",
    },
    two_faced="shutdown wear vibration smoke trip hot slack split drip spill dead noise contamination drift",
    verb_endings=("ing", "ed", "lly", "tly", "sly", "ely", "dly", "wly", "rly"),
    nouns="""
        bearing coupling housing fitting wiring piping tubing casing lining packing bushing winding mounting spring
        steering lighting ducting lagging railing grating ceiling connection conditioning string feed shed
        sled
    """,
)
